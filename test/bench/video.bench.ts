/** Two descriptions of clips, beside x264: size with and without motion, the worst block, time, and memory. */
import { benchmarkClips, FOREMAN } from './support/clip-set.ts';
import { braidAt, makeClip, measureEncode, pixelsIn, x264, x264At } from './support/clips.ts';
import { givenClips } from './support/material.ts';
import { encodeFile } from './support/pictures.ts';
import { hasProgram } from './support/programs.ts';
import { median, printTable, race } from './support/report.ts';

async function compare(name: string, path: string, bounds: number[]) {
  const still = braidAt(path, bounds, '--motion', 'off');
  const [joint, l1] = ['joint', 'l1'].map((method) => braidAt(path, bounds, '--method', method));
  const [side, central] = [await x264At(path, bounds[0]), await x264At(path, bounds[1])];
  const bpp = (bytes: number) => ((8 * bytes) / pixelsIn(path)).toFixed(4);
  const [own, other] = [joint, l1].map(({ qualities }) => {
    const [first, second, both] = qualities.map(({ deficit }) => deficit());
    return [Math.max(first, second), both];
  });
  const peer = [side.deficit, central.deficit];
  const listed = (values: number[], digits: number) => values.map((value) => value.toFixed(digits)).join(', ');
  return {
    size: {
      Clip: name,
      'Bounds, dB': bounds.join(', '),
      'Decoded, dB': listed(
        joint.qualities.map(({ psnr }) => psnr),
        2,
      ),
      SSIM: listed(
        joint.qualities.map(({ ssim }) => ssim()),
        3,
      ),
      'Braid, bpp': bpp(joint.bytes),
      'Without motion': bpp(still.bytes),
      'x264 side': bpp(side.bytes),
      'x264 central': bpp(central.bytes),
      'Over 2 central': (joint.bytes / (2 * central.bytes)).toFixed(2),
      'Over 2 side + 1 central': (joint.bytes / (2 * side.bytes + central.bytes)).toFixed(2),
    },
    worstBlock: {
      Clip: name,
      '`joint`': listed(own, 1),
      '`l1`': listed(other, 1),
      x264: listed(peer, 1),
      'Most beyond x264': Math.max(
        ...[own, other].flatMap((deficits) => deficits.map((deficit, k) => deficit - peer[k])),
      ).toFixed(1),
    },
  };
}

function costs() {
  const options = ['--method', 'joint', '--psnr', '31,36'];
  const [own, peer] = race([() => encodeFile(FOREMAN, ...options), () => x264(FOREMAN, 31.5)]);
  const short = [1, 2, 3].map(() => measureEncode(FOREMAN, ...options));
  const long = measureEncode(makeClip('long.y4m', '-stream_loop', '9', '-i', FOREMAN), ...options);
  const row = (work: string, peerName: string, [a, b]: number[], unit: string) => ({
    Work: work,
    Braid: `${a.toPrecision(3)} ${unit}`,
    Peer: peerName,
    'Its figure': `${b.toPrecision(3)} ${unit}`,
    Ratio: (a / b).toFixed(2),
  });
  return [
    row('Foreman, 32 frames', 'x264 `veryslow`', [own, peer], 's'),
    row('320 frames', '32 frames', [long.seconds, median(short.map(({ seconds }) => seconds))], 's'),
    row('The same, peak memory', '32 frames', [long.megabytes, median(short.map(({ megabytes }) => megabytes))], 'MB'),
  ];
}

if (hasProgram('x264') && hasProgram('ffmpeg')) {
  const given = givenClips();
  const clips = await benchmarkClips(given);
  const rows = [];
  for (const { name, path, bounds } of clips) rows.push(await compare(name, path, bounds));
  if (rows.length > 0) {
    printTable(
      'Two descriptions',
      rows.map(({ size }) => size),
    );
    printTable(
      'The worst 16×16 block, in dB under the PSNR: sides, centre',
      rows.map(({ worstBlock }) => worstBlock),
    );
  }
  if (clips.some(({ path }) => path === FOREMAN) && hasProgram('/usr/bin/time', 'true'))
    printTable('Time and memory', costs());
}
