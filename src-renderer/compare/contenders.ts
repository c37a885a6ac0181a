/** What can be put on either side of the wipe. */
import { RIVAL_SCHEMES, type RivalScheme } from '../../src-core/channel/simulation/rival.ts';
import { allSubsets, subsetName, type Subset } from '../../src-core/signal/subsets.ts';
import type { RequestOf } from '../../src-main/host/host.ts';
import { runs, type Run } from '../state/runs.svelte.ts';
import { formatBytes } from '../text/numbers.ts';

type Codec = RequestOf<'rival'>['codec'];

/** Its `name` tells it from all the others. */
export type Contender = { readonly name: string; readonly group?: string } & (
  | { readonly kind: 'source' | 'own' }
  | { readonly kind: 'subset'; readonly subset: Subset }
  | { readonly kind: 'run'; readonly run: Run }
  | { readonly kind: 'rival'; readonly codec: Codec; readonly scheme: RivalScheme }
);

export const SOURCE: Contender = { kind: 'source', name: 'Source' };
export const OWN: Contender = { kind: 'own', name: 'Braid' };

const CODEC_NAMES: Record<Codec, string> = { avif: 'AVIF', webp: 'WebP', jpeg: 'JPEG', h264: 'H.264' };
const SCHEME_NAMES: Record<RivalScheme, string> = { code: 'with an erasure code', copies: 'as copies' };

function rivalsOf({ source, layout }: Run): Contender[] {
  const codecs: Codec[] = !source ? [] : layout.playback ? ['h264'] : ['avif', 'webp', 'jpeg'];
  return codecs.flatMap((codec) =>
    RIVAL_SCHEMES.map((scheme): Contender => {
      const name = `${CODEC_NAMES[codec]} ${SCHEME_NAMES[scheme]}`;
      return { kind: 'rival', codec, scheme, name, group: 'At the same size, under the same losses' };
    }),
  );
}

/** Reactive. Runs of other frames, or of another part of the picture, cannot be laid beside this one. */
export function contendersFor(run: Run): Contender[] {
  const others = runs.all.filter(({ made }) => made && made.source === run.source);
  return [
    ...(run.source ? [SOURCE] : []),
    OWN,
    ...rivalsOf(run),
    ...(others.length > 1 ? others : []).map((other): Contender => {
      const name = `Run ${other.made?.number}, ${formatBytes(other.bytes)}`;
      return { kind: 'run', run: other, name, group: 'Runs, under the same losses' };
    }),
    ...allSubsets(run.channels)
      .filter((subset) => (subset & run.present) === subset)
      .map((subset): Contender => ({
        kind: 'subset',
        subset,
        name: `Subset ${subsetName(subset)}`,
        group: 'Without loss',
      })),
  ];
}
