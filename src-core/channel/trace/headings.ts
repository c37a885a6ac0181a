import type { Ones } from './marks.ts';

/** What a column holds, going by its heading. */
export type Heading =
  /** Fates; `channel` where there is a column for each. */
  | { readonly role: 'fate'; readonly ones?: Ones; readonly channel?: number }
  /** A sequence number; or a packet's number, which may instead be its place in a capture. */
  | { readonly role: 'sequence' | 'packet' }
  /** The channel that the row is about; a delay, which a lost packet has none of; anything else that is measured. */
  | { readonly role: 'channel' | 'delay' | 'other' };

const LOST = /\b(lost|loss|drop(ped)?|miss(ed|ing)?|erased|erasure|failed|timeout)\b/;
const RECEIVED = /\b(received?|recv|rcvd|rx|delivered|arrived|ok|success|ack(ed)?)\b/;
const LANE = /\b(ch|chan|channel|path|link|lane|description)\b/;
const MEASURE = /\b(time|timestamp|ts|at|date|ms|s|seconds?|bytes|size|length|rate|ratio|count|total|percent)\b|%/;

export function headingOf(cell: string): Heading | undefined {
  const words = cell
    .replace(/([a-z])([A-Z\d])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^a-z\d%]+/g, ' ')
    .trim();
  if (words.split(' ').length > 4) return undefined;
  const digit = /\b\d\b/.exec(words);
  const channel = digit ? Number(digit[0]) : undefined;

  if (/\b(rtt|latency|delay)\b/.test(words)) return { role: 'delay' };
  if (/\b(seq|seqno|seqnum|sequence)\b/.test(words)) return { role: 'sequence' };
  if (MEASURE.test(words)) return { role: 'other' };
  if (LOST.test(words) || RECEIVED.test(words)) {
    return { role: 'fate', ones: LOST.test(words) === /\bnot\b/.test(words) ? 'received' : 'lost', channel };
  }
  if (/\b(status|state|result|fate|outcome)\b/.test(words)) return { role: 'fate', channel };
  if (LANE.test(words) && channel !== undefined) return { role: 'fate', channel };
  if (/^(ch|chan|channel|path|link|lane)( (no|nr|number|id|name))?$/.test(words)) return { role: 'channel' };
  if (/^(packet|pkt)( (no|nr|num|number|id|index))?$/.test(words)) return { role: 'packet' };
  return /^(no|nr|id|index|frame)$/.test(words) ? { role: 'other' } : undefined;
}
