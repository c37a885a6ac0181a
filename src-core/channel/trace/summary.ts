/** Tells the user what was read, so that a misreading cannot pass in silence. */
import { countLost, type Reading } from './reading.ts';
import { quoted } from './text.ts';

const MOST_LISTED = 8;
/** A channel this many times shorter than another is more likely a slip, or a packet mistaken for RTP. */
const STRAY_RATIO = 20;

function tally(fates: readonly boolean[]): string {
  const lost = countLost(fates);
  const percent = Number(((100 * lost) / fates.length).toPrecision(3));
  return `${fates.length} packet${fates.length === 1 ? '' : 's'}, ${lost} lost (${percent}%)`;
}

export function summaryOf({ records, names, origin }: Reading): string {
  if (records.length === 1) return `${tally(records[0])}, from ${origin}.`;
  const channels = records
    .slice(0, MOST_LISTED)
    .map((fates, index) => `channel ${index + 1}${names ? ` (${quoted(names[index])})` : ''} has ${tally(fates)}`);
  return `${records.length} channels, from ${origin}: ${channels.join('; ')}.`;
}

export function warningsOn({ records, warnings = [] }: Reading): string[] {
  const all = [...warnings];
  const longest = records.reduce((most, { length }) => Math.max(most, length), 0);
  const stray = records.findIndex(({ length }) => STRAY_RATIO * length < longest);
  if (stray >= 0) all.push(`Channel ${stray + 1} has so few packets that they may be strays.`);
  if (records.every((fates) => !fates.includes(true))) {
    all.push('The trace holds no loss. If it lists only the packets that came, it needs their numbers.');
  }
  if (records.every((fates) => !fates.includes(false))) all.push('The trace loses every packet.');
  return all;
}
