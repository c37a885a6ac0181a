/** Images and clips alike, as the loss benchmark encodes and sends them. */
import { drawLosses } from '../../../src-core/channel/models/losses.ts';
import { channelSchema } from '../../../src-core/channel/models/settings.ts';
import { readBraidFiles } from '../../../src-core/channel/packets/file.ts';
import { inTurn, timesOf } from '../../../src-core/channel/packets/timing.ts';
import { Experiment } from '../../../src-core/channel/simulation/experiment.ts';
import { summarise } from '../../../src-core/channel/simulation/statistics.ts';
import { timetableOf } from '../../../src-core/channel/simulation/transmit.ts';
import { encodeClip, encodePicture } from '../../../src-core/index.ts';
import { openSource } from '../../../src-main/media/read/open.ts';

export const [GROUP, PACKET] = [16, 1200];

/** A clip gives its first two groups. */
export async function open({ name, path }) {
  const source = await openSource(path, {}, () => undefined);
  const frames = [];
  for await (const frame of source.frames()) if (frames.push(frame) === 2 * GROUP) break;
  const { playback } = source.info;
  const groups = Math.ceil(frames.length / GROUP);
  return {
    name,
    path,
    frames,
    playback,
    groups,
    original: playback ? () => frames : frames[0],
    trials: playback ? 30_000 : 60_000,
    async encode(options) {
      const encoding = playback
        ? await encodeClip({ ...frames[0], playback }, frames, options)
        : encodePicture(frames[0], options);
      return { ...encoding, files: encoding.descriptions.map(({ bytes }) => bytes) };
    },
    /** So many packets' worth for each group. */
    budget: (channels: number, packets: number) => ({ channels, bytes: groups * packets * PACKET }),
  };
}

/** The simulator's trials: all of them, and those in which any packet arrived. */
export async function send({ original, trials }, files: Uint8Array[], link) {
  const experiment = new Experiment(timetableOf(readBraidFiles(files)));
  const heard: boolean[] = [];
  const errors = experiment.trials(channelSchema.parse(link), trials, (lost) =>
    heard.push(lost.some((lane) => lane.includes(false))),
  );
  await experiment.score(original, () => undefined);
  return { all: summarise(errors()), heard: summarise(errors().filter((_, trial) => heard[trial])) };
}

/** How often each list of the packets that arrived in each group came up, on two channels, among the trials with any. */
export function arrivalsOn({ frames, groups, trials }, packets: number, link) {
  const header = { frames: frames.length, group: GROUP };
  const lane = inTurn(
    header,
    Array.from({ length: (groups * packets) / 2 }, (_, turn) => ({
      group: Math.floor((2 * turn) / packets),
      bytes: PACKET,
    })),
  );
  const draws = drawLosses(timesOf([lane, lane]), frames.length, channelSchema.parse(link));
  const cases = new Map<string, { arrived: number[]; trials: number }>();
  for (let trial = 0; trial < trials; trial++) {
    const arrived = new Array(groups).fill(0);
    for (const lost of draws.next().value)
      lost.forEach((isLost, turn) => (arrived[lane[turn].group] += Number(!isLost)));
    const key = arrived.join();
    if (Math.max(...arrived) > 0) cases.set(key, { arrived, trials: 1 + (cases.get(key)?.trials ?? 0) });
  }
  return [...cases.values()];
}
