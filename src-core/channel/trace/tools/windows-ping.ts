/** `ping` on Windows, in any language and code page. It numbers nothing, but prints a line for every probe. */
import type { Reading } from '../reading.ts';
import { quoted, unclear } from '../text.ts';
import { totalsOnly, type Totals } from './totals.ts';

/** A time after the sender's address, and over IPv4 a hop limit. */
const REPLY = /[=<] ?\d+ ?[^\s\d]{1,4} TTL ?= ?\d|:[\da-f]*(?:%\d+)?\b[^=<]*: [^=<\d]{1,20}[=<] ?\d+ ?[^\s\d,]{1,4}$/i;
/** Every other line about a probe is a sentence. In East Asian code pages, its full stop is not one that we can read. */
const SENTENCE = /^[^=>#]*(?:[a-z]\.|\P{ASCII}[.BC]?)$/iu;
const KNOWN_LOSS = new RegExp(
  'request timed out|general failure|transmit failed|unreachable|berschreitung der|nicht erreichbar|attente de la demande|' +
    'espera agotado|richiesta scaduta|tempo limite do pedido|time-out bij|limit czasu|интервал ожидания|请求超时|タイムアウト',
  'i',
);

type Kind = 'reply' | 'sentence' | 'heading' | 'other';

function kindOf(text: string): Kind {
  if (REPLY.test(text)) return 'reply';
  if (text.endsWith(':')) return 'heading';
  return SENTENCE.test(text) || (KNOWN_LOSS.test(text) && !/^#|[,;\t]/.test(text)) ? 'sentence' : 'other';
}

function totalsIn(text: string): Totals[] {
  const [sent, received, lost] = [...text.matchAll(/= ?(\d+)(?= ?[,、(]|$)/g)].map(([, count]) => Number(count));
  return sent > 0 && sent === received + lost ? [{ sent, received }] : [];
}

/** Without its time stamp. */
const wordingOf = (text: string): string => text.replace(/[ -@]/g, '');

export function readWindowsPing(all: readonly string[]): Reading | undefined {
  const lines = all
    .map((text, index) => ({ line: index + 1, text: text.trim() }))
    .filter(({ text }) => /[a-z]{3}|\P{ASCII}/iu.test(text))
    .map((each) => ({ ...each, kind: kindOf(each.text) }));
  const sentences = lines.filter(({ kind }) => kind === 'sentence');
  if (!lines.some(({ kind }) => kind === 'reply')) {
    const totals = lines.flatMap(({ text }) => totalsIn(text));
    const isAllLost = sentences.length >= (totals.length > 0 ? 1 : Math.max(1, lines.length - 2));
    if (!isAllLost || !sentences.some(({ text }) => KNOWN_LOSS.test(text))) {
      if (totals.length > 0) throw totalsOnly(totals);
      return undefined;
    }
  }
  const uses = new Map<string, number>();
  for (const { text } of sentences) uses.set(wordingOf(text), (uses.get(wordingOf(text)) ?? 0) + 1);

  const fates: boolean[] = [];
  let [before, after]: (Kind | undefined)[] = [];
  lines.forEach(({ line, text, kind }, index) => {
    if (kind === 'reply') fates.push(false);
    if (kind !== 'sentence') return;
    if (lines[index - 1]?.kind !== 'sentence') {
      let end = index;
      while (lines[end]?.kind === 'sentence') end++;
      [before, after] = [lines[index - 1]?.kind, lines[end]?.kind];
    }
    const isEnclosed = [before, after].every((each) => each === 'reply' || each === 'heading');
    const isBeside = before === 'reply' || after === 'reply';
    if (KNOWN_LOSS.test(text) || isEnclosed || (isBeside && uses.get(wordingOf(text)) !== 1)) fates.push(true);
    else if (isBeside) throw unclear(line, `${quoted(text)} may be a loss or a remark. Begin a remark with "#".`);
  });
  return { records: [fates], origin: 'the output of ping' };
}
