/** `npx tsx scripts/figures.ts` makes the pictures of the README and the tutorial again. It needs avifenc and avifdec. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodePackets, packetise } from '../src-core/channel/index.ts';
import { binomial, chanceOfAtLeast } from '../src-core/channel/models/counts.ts';
import { cropTile } from '../src-core/codec/decode/stitching.ts';
import { decode, encodePicture, psnr, type Decoding, type Picture } from '../src-core/index.ts';
import { meanSquaredErrorAt } from '../src-core/signal/psnr.ts';
import { readImage } from '../src-main/media/read/open.ts';
import { temporaryFolder } from '../src-main/media/standard-streams.ts';
import { writeImage } from '../src-main/media/write/image.ts';

const SOURCE = 'assets/samples/coffee.png';
const AREA = { left: 190, top: 130, width: 240, height: 180, colour: 'rgb' } as const;
const [PACKETS, PACKET_BYTES, DESIGN_LOSS] = [30, 1200, 0.1];

const load = (path: string): Promise<Picture> => readImage(path, {}, console.warn);
const source = await load(SOURCE);
const grey: Picture = { ...source, samples: source.samples.map(() => 128) };
const pictureOf = (decoding: Decoding): Picture => [...decoding.pictures()][0];

async function save(name: string, picture: Picture): Promise<void> {
  console.log(`${name}: ${psnr(source, picture).toFixed(1)} dB`);
  await writeImage(`docs/images/${name}.png`, cropTile(picture, AREA), { force: true });
}

/** The tuned AVIF that gives the least expected error under an ideal erasure code, and the packets that it needs. */
async function bestAvif(): Promise<{ picture: Picture; packets: number }> {
  const [coded, decoded] = ['peer.avif', 'peer.png'].map((name) => join(temporaryFolder(), name));
  let best = { picture: grey, packets: 0, error: Infinity };
  for (let quantiser = 40, packets = 0; packets <= PACKETS; quantiser--) {
    const options = `-s 4 -d 10 -y 444 --min ${quantiser} --max ${quantiser} -a tune=psnr`.split(' ');
    execFileSync('avifenc', [...options, SOURCE, coded]);
    execFileSync('avifdec', ['-d', '8', coded, decoded]);
    const [file, picture] = [readFileSync(coded), await load(decoded)];
    packets = Math.ceil((file.length - file.indexOf('mdat') - 4) / PACKET_BYTES);
    const chance = chanceOfAtLeast(binomial(PACKETS, DESIGN_LOSS), packets);
    const error =
      chance * meanSquaredErrorAt(psnr(source, picture)) + (1 - chance) * meanSquaredErrorAt(psnr(source, grey));
    if (error < best.error) best = { picture, packets, error };
  }
  return best;
}

const two = encodePicture(source, { psnr: [28, 34], method: 'joint' }).descriptions.map(({ bytes }) => bytes);
await save('side-1', pictureOf(decode([two[0]])));
await save('side-2', pictureOf(decode([two[1]])));
await save('central', pictureOf(decode(two)));

const { descriptions } = encodePicture(source, {
  budget: { channels: 2, bytes: PACKETS * PACKET_BYTES },
  link: { model: 'packet', loss: [DESIGN_LOSS] },
});
const packets = descriptions.flatMap(({ bytes }) => packetise(bytes));
const avif = await bestAvif();
for (const percent of [0, 10, 30, 40]) {
  // Both codes care only how many packets come.
  const arrived = packets.slice((PACKETS * percent) / 100);
  await save(`loss-${percent}`, pictureOf(decodePackets(arrived)));
  if (percent > 0) await save(`avif-${percent}`, arrived.length >= avif.packets ? avif.picture : grey);
}
