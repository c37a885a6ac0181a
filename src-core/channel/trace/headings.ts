import type { Ones } from './marks.ts';

/** What a column holds, going by its heading. */
export type Heading =
  /** Fates; `channel` where there is a column for each. A `qualified` one, like "GPS ok", may not be about packets. */
  | { readonly role: 'fate'; readonly ones?: Ones; readonly channel?: number; readonly qualified: boolean }
  /** A sequence number; or a packet's number, which may instead be its place in a capture. */
  | { readonly role: 'sequence' | 'packet' }
  /** The channel that the row is about; a delay, which a lost packet has none of; anything else that is measured. */
  | { readonly role: 'channel' | 'delay' | 'other' };

const LOST = /\b(lost|loss|drop(ped)?|miss(ed|ing)?|erased|erasure|failed|timeout)\b/;
const RECEIVED = /\b(received?|recv|rcvd|rx|delivered|arrived|ok|success|ack(ed)?)\b/;
const LANE = /\b(ch|chan|channel|path|link|lane|description)\b/;
const STATUS = /\b(status|state|result|fate|outcome)\b/;
const NEUTRAL = /\b(packets?|pkts?|frames?|datagrams?|messages?|msg|probe|ping|reply|icmp|udp|rtp|delivery|tx)\b/;
const FILLER = /\b(is|was|has|not|flag|indicator|bool|if|or|yes|no|y|n|true|false|\d+)\b/;
const ABOUT_PACKETS = new RegExp(
  [LOST, RECEIVED, LANE, STATUS, NEUTRAL, FILLER].map(({ source }) => source).join('|'),
  'g',
);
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
  const qualified = words.replace(ABOUT_PACKETS, '').trim() !== '';

  if (/\b(ssrc|synchroni[sz]ation source)\b/.test(words)) return { role: 'channel' };
  if (/\b(rtt|latency|delay)\b/.test(words)) return { role: 'delay' };
  if (/\b(seq|seqno|seqnum|sequence)\b/.test(words)) return { role: 'sequence' };
  if (MEASURE.test(words)) return { role: 'other' };
  if (LOST.test(words) || RECEIVED.test(words)) {
    return { role: 'fate', ones: LOST.test(words) === /\bnot\b/.test(words) ? 'received' : 'lost', channel, qualified };
  }
  if (STATUS.test(words) || (LANE.test(words) && channel !== undefined)) return { role: 'fate', channel, qualified };
  if (/^(ch|chan|channel|path|link|lane|stream|flow)( (no|nr|number|id|name))?$/.test(words))
    return { role: 'channel' };
  if (/^(packet|pkt)( (no|nr|num|number|id|index))?$/.test(words)) return { role: 'packet' };
  return /^(no|nr|id|index|frame)$/.test(words) ? { role: 'other' } : undefined;
}
