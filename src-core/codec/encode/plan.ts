/** Everything about an encode that follows from the settings and the shape alone. */
import { parseCodecDictionaryName, type CodecDictionaryName } from '../../dictionaries/names.ts';
import { FORMAT_VERSION, type Header } from '../../format/description.ts';
import { largestTile, TILE_UNIT } from '../../format/tiles.ts';
import { LIMITS } from '../../limits.ts';
import { sampleCount, type Playback, type Shape } from '../../signal/picture.ts';
import { allSubsets, chanceOf, fusionWeights, type Subset } from '../../signal/subsets.ts';
import { subsetBounds } from '../../solvers/options.ts';
import { METHODS } from '../methods/declarations.ts';
import { channelCountOf, methodOf, type EncodeSettings } from '../settings.ts';

/** What a segment may take while it is encoded, in bytes. */
const WORKING_MEMORY = 1.05e9;
/** For each sample, besides what the method takes. */
const SHARED_BYTES = 18;
/** For each sample of each channel, while the post-filter is fitted. */
const FILTER_BYTES = 10;
/** At `fast`, a tile of an image. Tiles reuse memory, and touching fresh memory is a third of a large image's time. */
const FAST_TILE_PIXELS = 1 << 21;

export interface Plan {
  readonly settings: EncodeSettings;
  /** What every description's header has in common, as far as it is known beforehand. */
  readonly common: Omit<Header, 'id' | 'frames' | 'channel' | 'dictionary'>;
  readonly dictionaries: readonly CodecDictionaryName[];
  readonly subsets: readonly Subset[];
  readonly fusion: readonly (readonly number[])[];
  /** For each subset: its bound in dB or, under a budget, the chance of receiving exactly it. */
  readonly goals: readonly number[];
}

function tileSizeFor(shape: Shape, frames: number, settings: EncodeSettings): number {
  const channels = channelCountOf(settings);
  const forFilter = settings.effort === 'best' ? FILTER_BYTES * channels : 0;
  const bytesPerSample =
    SHARED_BYTES + forFilter + METHODS[methodOf(settings)].bytesPerSample(channels, settings, settings.effort);
  const samplesPerPixel = sampleCount(shape) / (shape.width * shape.height);
  const forSpeed = settings.effort === 'fast' && frames === 1 ? FAST_TILE_PIXELS * samplesPerPixel : Infinity;
  const most = Math.min(LIMITS.segmentSamples, WORKING_MEMORY / bytesPerSample, forSpeed);
  let tileSize = TILE_UNIT * Math.ceil(Math.max(shape.width, shape.height) / TILE_UNIT);
  while (tileSize > TILE_UNIT && frames * sampleCount(largestTile({ ...shape, tileSize })) > most)
    tileSize -= TILE_UNIT;
  return tileSize;
}

/**
 * A budget has no side bounds to give the fusion weights. A channel should count for more if it often arrives alone, or
 * has a larger share of the bytes.
 */
function nominalSideBounds(loss: readonly number[], shares: readonly number[] | undefined): number[] {
  return loss.map((rate, j) => {
    const forShare = shares ? 11 * Math.log10(shares[j] * loss.length) : 0;
    return Math.min(Math.max(30 + 2.5 * Math.log10((1 - rate) / Math.max(rate, 0.005)) + forShare, 1), LIMITS.psnr);
  });
}

/** Under a budget, `shares` are the parts of it that the channels have. They sum to 1. */
export function planEncode(
  { width, height, colour }: Shape,
  playback: Playback | undefined,
  settings: EncodeSettings,
  shares?: readonly number[],
): Plan {
  const shape = { width, height, colour };
  const { budget } = settings;
  const [channels, method] = [channelCountOf(settings), methodOf(settings)];
  const subsets = allSubsets(channels);
  const loss = Array.from({ length: channels }, (_, j) => budget?.loss[j] ?? budget?.loss[0] ?? 0);
  const goals = settings.psnr
    ? subsetBounds(settings.psnr, settings.bounds)
    : subsets.map((subset) => chanceOf(subset, loss));
  const sideBounds = (budget ? nominalSideBounds(loss, shares) : goals.slice(0, channels)).map(
    (bound) => Math.round(100 * bound) / 100,
  );

  const group = playback ? Math.min(settings.group, Math.floor(LIMITS.groupSamples / sampleCount(shape))) : 1;
  const tileSize = tileSizeFor(shape, group, settings);
  const tile = largestTile({ ...shape, tileSize });
  const levels =
    settings.levels ?? Math.min(Math.max(Math.floor(Math.log2(Math.max(tile.width, tile.height))) - 2, 2), 7);
  // Levels are the wavelet's, so whoever sets them gets it.
  const family = settings.levels === undefined ? 'auto' : 'cdf97';
  const names = settings.dictionaries ?? METHODS[method].grids(channels).map((shift) => `${family}@${shift}`);
  return {
    settings,
    common: {
      ...shape,
      version: FORMAT_VERSION,
      channels,
      method,
      budgeted: budget !== undefined,
      levels,
      sideBounds,
      centralBound: budget ? undefined : goals[goals.length - 1],
      group,
      tileSize,
      playback,
    },
    dictionaries: names.flatMap((name) => parseCodecDictionaryName(name) ?? []),
    subsets,
    fusion: subsets.map((subset) => fusionWeights(subset, sideBounds)),
    goals,
  };
}
