/**
 * Trains SPIHT's context model: `npx tsx scripts/train-contexts.ts IMAGE_OR_CLIP...` rewrites spiht/weights.ts.
 * The weights are part of the file format, so new ones need a new format version beside the old.
 */
import { METHODS } from '../src-core/codec/methods/declarations.ts';
import { channelCountOf, methodOf, type EncodeOptions } from '../src-core/codec/settings.ts';
import { NETWORK, TRACE_BYTES } from '../src-core/spiht/network.ts';
import { Decisions } from './train/decisions.ts';
import { fitNetwork } from './train/fit.ts';
import { writeWeights } from './train/write.ts';

const SETTINGS: readonly EncodeOptions[] = [
  { method: 'joint', psnr: [28, 33] },
  { method: 'joint', psnr: [38] },
  { method: 'l1', psnr: [29, 33] },
  { method: 'joint', psnr: [34, 38] },
  { method: 'joint', psnr: [31, 34, 36] },
  { method: 'joint', psnr: [32] },
  { method: 'joint', psnr: [43] },
  { method: 'joint', psnr: [31, 36] },
];

const decisions = new Decisions();
let turn = 0;
for (const path of process.argv.slice(2)) {
  for (const gray of [false, false, true]) {
    const options = SETTINGS[turn++ % SETTINGS.length];
    const dictionaries = METHODS[methodOf(options)].grids(channelCountOf(options)).map((shift) => `cdf97@${shift}`);
    await decisions.addEncode(path, gray, { ...options, dictionaries });
  }
}

const networks = Array.from({ length: NETWORK.count }, (_, network) => {
  const own = decisions.of(network);
  const { stored, bits } = fitNetwork(own);
  console.error(
    `network ${network}: ${own.length / TRACE_BYTES} decisions, ${bits.toFixed(4)} bits each, ${Math.round((bits * own.length) / TRACE_BYTES / 8000)} kB`,
  );
  return new Uint8Array(stored.buffer);
});

writeWeights('src-core/spiht/weights.ts', 'WEIGHTS', 'train-contexts.ts', Buffer.concat(networks));
