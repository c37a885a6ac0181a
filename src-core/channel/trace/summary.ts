/** Tells the user what was read, so that a misreading cannot pass in silence. */
import { countLost, type Reading } from './reading.ts';
import { quoted } from './text.ts';

const MOST_LISTED = 8;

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
  if (records.every((fates) => !fates.includes(true))) {
    return [...warnings, 'The trace holds no loss. If it lists only the packets that came, it needs their numbers.'];
  }
  const isAllLost = records.every((fates) => !fates.includes(false));
  return isAllLost ? [...warnings, 'The trace loses every packet.'] : [...warnings];
}
