/** Plain CDF 9/7 and SPIHT against OpenJPEG: one stream, rounded plainly and cut at each rate. */
import { createDictionary } from '../../src-core/dictionaries/create.ts';
import { psnr } from '../../src-core/index.ts';
import { floats, floatsFrom, scoped } from '../../src-core/kernels/memory.ts';
import { toSignal } from '../../src-core/signal/convert.ts';
import { decodeStreams, encodeStreams } from '../../src-core/spiht/coder.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { load, openJpeg, savePnm } from './support/pictures.ts';
import { hasProgram } from './support/programs.ts';
import { mean, printTable } from './support/report.ts';

const STEP = 0.5;
/** About what a description's header and checksums take. */
const overheadOf = (bytes: number) => 50 + bytes / 1024;

function psnrOfCuts(source, sizes: number[]) {
  return scoped(() => {
    const geometry = { ...source, frames: 1 };
    const trees = createDictionary({ family: 'cdf97', shift: [0, 0] }, geometry, 7);
    const [coefficients, output] = [floats(source.samples.length), floats(source.samples.length)];
    trees.analyse(toSignal([source]), coefficients);
    const [stream] = encodeStreams([
      { indices: floatsFrom(coefficients.map((value) => Math.round(value / STEP))), geometry, trees },
    ]);
    return sizes.map((size) => {
      const indices = floats(coefficients.length);
      const bytes = stream.bytes.subarray(0, size - overheadOf(size));
      decodeStreams([{ indices, geometry, trees, bytes, bitPlanes: stream.energies.length, complete: false }]);
      trees.synthesise(indices, output);
      return psnr(source, { ...source, samples: Uint8ClampedArray.from(output, (value) => STEP * value + 128) });
    });
  });
}

if (hasShared('the SPIHT benchmark') && hasProgram('opj_compress')) {
  const rows = [];
  const gains = [];
  for (const name of ['pirate.tif', 'barbara.png', 'boat.png']) {
    const source = await load(sharedPath(`data/${name}`));
    const peers = [0.25, 0.5, 1].map((bpp) => ({
      bpp,
      ...openJpeg(savePnm('source', source), source, '-r', String(8 / bpp)),
    }));
    const own = psnrOfCuts(
      source,
      peers.map(({ bytes }) => bytes),
    );
    gains.push(...peers.map((peer, index) => own[index] - peer.psnr));
    const cells = peers.map((peer, index) => [`${peer.bpp} bpp`, `${own[index].toFixed(2)} / ${peer.psnr.toFixed(2)}`]);
    rows.push({ Image: name, ...Object.fromEntries(cells) });
  }
  printTable('PSNR in dB at the same size: SPIHT / OpenJPEG', rows);
  console.log(`\nSPIHT less OpenJPEG, on average: ${mean(gains).toFixed(2)} dB.`);
}
