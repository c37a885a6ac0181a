/** What protection costs: in quality against a loss-free stream, and in time. */
import { decodePackets, transmit } from '../../../src-core/channel/index.ts';
import { decode } from '../../../src-core/index.ts';
import { median, printTable } from '../support/report.ts';
import { send } from './material.ts';

const LINK = { model: 'packet', loss: [0.1] };
const ROUNDS = 3;

export async function priceOfLoss(clips) {
  const rows = [];
  for (const clip of clips) {
    const { bytes } = clip.budget(1, 100);
    const bpp = (8 * bytes) / (clip.frames.length * clip.frames[0].width * clip.frames[0].height);
    const clear = (await clip.encode({ budget: { channels: 1, bpp, loss: [0] } })).subsets[0].psnr;
    const { psnr } = (await send(clip, (await clip.encode({ budget: { channels: 2, bytes }, link: LINK })).files, LINK))
      .all;
    rows.push({
      Clip: clip.name,
      'One loss-free file': clear.toFixed(2),
      'At 10% loss': psnr.toFixed(2),
      Cost: (clear - psnr).toFixed(2),
    });
  }
  printTable('100 packets to a group on two paths, in dB', rows);
}

/** The median processor time of the first work over the second's. They take turns. */
async function timeRatio(works: (() => unknown)[], rounds: number) {
  const times = works.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, work] of works.entries()) {
      const before = process.cpuUsage();
      await work();
      const { user, system } = process.cpuUsage(before);
      times[index].push(user + system);
    }
  }
  return (median(times[0]) / median(times[1])).toFixed(2);
}

export async function timeTaken(materials) {
  const rows = [];
  for (const material of materials) {
    const design = (channels: number, link) => {
      const budget = material.budget(channels, 40);
      return timeRatio([() => material.encode({ budget, link }), () => material.encode({ budget })], ROUNDS);
    };
    const { files, protection } = await material.encode({ budget: material.budget(1, 40), link: LINK });
    // The first loss pattern that the parity repairs in full.
    const sent = Array.from({ length: 20 }, (_, seed) => transmit(files, { ...LINK, seed }));
    const { delivered } = sent.find(
      ({ lanes }) => lanes[0].some(({ fate }) => fate === 'repaired') && lanes[0].every(({ fate }) => fate !== 'lost'),
    );
    const bpp =
      (8 * protection.sourceBytes) / (material.frames.length * material.frames[0].width * material.frames[0].height);
    const plain = (await material.encode({ budget: { channels: 1, bpp, loss: [0] } })).files;
    rows.push({
      Source: material.name,
      'Design, 1 path': await design(1, LINK),
      '2 paths': await design(2, LINK),
      '2 paths, `--down 0.1`': await design(2, { ...LINK, down: [0.1] }),
      'Repair and decode': await timeRatio(
        [() => [...decodePackets(delivered).pictures()], () => [...decode(plain).pictures()]],
        5 * ROUNDS,
      ),
    });
  }
  printTable('Processor time at 10% packet loss, over that of a plain encode or decode', rows);
}
