/** The words and digits with which people record a packet's fate. */
import { quoted, unclear } from './text.ts';

/** What 1, true and yes stand for. */
export type Ones = 'lost' | 'received';

/** A cell, and the line that it is on. */
export interface Cell {
  readonly line: number;
  readonly text: string;
}

const MARKS = {
  lost: /^(lost|loss|drop(ped)?|miss(ed|ing)?|erased|fail(ed|ure)?|time(d )?out|late|bad)$/i,
  received: /^(ok|received?|recv|rx|delivered|arrived|success|good|ack(ed)?)$/i,
  one: /^(1([.,]0+(e\+0+)?)?|true|yes|y|t)$/i,
  zero: /^(0([.,]0+(e\+0+)?)?|false|no|n|f)$/i,
};
const KINDS = Object.keys(MARKS) as (keyof typeof MARKS)[];

export function markOf(text: string): keyof typeof MARKS | undefined {
  return KINDS.find((kind) => MARKS[kind].test(text));
}

/**
 * Whether each packet was lost. Where nothing says what a 1 means, it is a loss, as in most loss patterns; but a record
 * that would then lose most of its packets is more likely meant the other way round, and is not guessed at.
 */
export function fatesOf(cells: readonly Cell[], ones: Ones | undefined): boolean[] {
  const marks = cells.map(({ line, text }) => {
    const mark = markOf(text);
    if (mark) return mark;
    throw unclear(
      line,
      `${text ? quoted(text) : 'an empty cell'} is neither lost nor received. Write 1, 0, lost or ok.`,
    );
  });
  if (!ones && 2 * marks.filter((mark) => mark === 'one').length > marks.length) {
    const { line, text } = cells[marks.indexOf('one')];
    throw unclear(line, `most packets are ${quoted(text)}. Head the column "lost" or "received" to say which that is.`);
  }
  return marks.map((mark) => mark === 'lost' || mark === (ones === 'received' ? 'zero' : 'one'));
}
