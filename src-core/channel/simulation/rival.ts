/**
 * How an ordinary file fares in the packets that descriptions take. Each group of its frames arrives whole or is of no
 * use. It loads no kernel.
 */
import { drawLosses } from '../models/losses.ts';
import type { ChannelSettings } from '../models/settings.ts';
import { timesOf } from '../packets/timing.ts';
import type { Losses, Timetable } from './timetable.ts';

type Lanes = Timetable['lanes'];

/** The file goes as a copy on every channel, or once with an ideal erasure code over all of them. */
export const RIVAL_SCHEMES = ['copies', 'code'] as const;

export type RivalScheme = (typeof RIVAL_SCHEMES)[number];

/** The squared error of a photograph or a clip falls with about this power of its size: 4 dB for each doubling. */
const ERROR_SLOPE = 4 / 3;
/** How many transmissions a rival is designed and judged on, within a limit on their packets together. */
const DESIGN = { least: 50, most: 16_000, packets: 2e6, seed: 0x9e3779b9 };

/** For each group, the share of its bytes that arrived. */
function arrivedShares(lanes: Lanes, lost: Losses): number[] {
  const [sent, arrived]: number[][] = [[], []];
  lanes.forEach((lane, j) =>
    lane.forEach(({ group, bytes }, turn) => {
      sent[group] = (sent[group] ?? 0) + bytes;
      arrived[group] = (arrived[group] ?? 0) + (lost[j][turn] ? 0 : bytes);
    }),
  );
  return sent.map((bytes, group) => arrived[group] / bytes);
}

/** For each group, whether every packet came in some copy. A copy has as many packets as the shortest lane. */
function copiesArrive(lanes: Lanes, lost: Losses): boolean[] {
  const groups: boolean[][][] = [];
  lanes.forEach((lane, j) => lane.forEach(({ group }, turn) => ((groups[group] ??= [])[j] ??= []).push(lost[j][turn])));
  return groups.map((byChannel) => {
    const copies = Object.values(byChannel).sort((a, b) => a.length - b.length);
    return copies[0].every((_, packet) => copies.some((copy) => !copy[packet]));
  });
}

/** For each group, whether the receiver has it. `codeRate` is the file's share of all that is sent. */
export function groupsArrive(scheme: RivalScheme, codeRate: number, lanes: Lanes, lost: Losses): boolean[] {
  return scheme === 'copies' ? copiesArrive(lanes, lost) : arrivedShares(lanes, lost).map((share) => share >= codeRate);
}

/** Many transmissions on a link. Forced outages and the seed are left out, as unknown to whoever designs a code. */
export function designTrials(
  { lanes, duration }: Pick<Timetable, 'lanes' | 'duration'>,
  link: ChannelSettings,
): Losses[] {
  const count = Math.min(DESIGN.most, Math.max(DESIGN.least, Math.floor(DESIGN.packets / lanes.flat().length)));
  const losses = drawLosses(timesOf(lanes), duration, { ...link, outages: [], seed: DESIGN.seed });
  return Array.from({ length: count }, () => losses.next().value);
}

/** Mean squared errors: of the file, and of what is shown in its place when it fails. */
export interface RivalErrors {
  readonly coded: number;
  readonly failed: number;
}

/** About the errors of a file of `factor` times the size. */
export function resized({ coded, failed }: RivalErrors, factor: number): RivalErrors {
  return { coded: coded * factor ** -ERROR_SLOPE, failed };
}

export function expectedError({ coded, failed }: RivalErrors, chanceOfFailure: number): number {
  return chanceOfFailure * failed + (1 - chanceOfFailure) * coded;
}

/** The code rate with the least expected error over these trials. `errors` are those of a file without any parity. */
export function bestCodeRate(lanes: Lanes, trials: readonly Losses[], errors: RivalErrors): number {
  const shares = trials.flatMap((lost) => arrivedShares(lanes, lost));
  let [best, least] = [1, Infinity];
  shares
    .sort((a, b) => a - b)
    .forEach((rate, failures) => {
      const expected = expectedError(resized(errors, rate), failures / shares.length);
      if (expected < least) [best, least] = [rate, expected];
    });
  return best;
}
