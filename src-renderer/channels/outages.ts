import type { Outage } from '../../src-core/channel/models/settings.ts';

const inOrder = (a: Outage, b: Outage): number => a.channel - b.channel || a.from - b.from;

/** Adds an outage, joining it with those that it touches; or, if the channel is down for all that time, lifts it. */
export function toggleOutage(outages: readonly Outage[], span: Outage): Outage[] {
  const { channel, from, to } = span;
  const touched = outages.filter((other) => other.channel === channel && other.from <= to && other.to >= from);
  const around = touched.find((other) => other.from <= from && other.to >= to);
  const all = [span, ...touched];
  const changed = around
    ? [
        { channel, from: around.from, to: from },
        { channel, from: to, to: around.to },
      ]
    : [{ channel, from: Math.min(...all.map((each) => each.from)), to: Math.max(...all.map((each) => each.to)) }];
  const others = outages.filter((other) => !touched.includes(other));
  return [...others, ...changed.filter((each) => each.from < each.to)].sort(inOrder);
}

export function describeSpan({ from, to }: Pick<Outage, 'from' | 'to'>): string {
  return `${from.toFixed(2)} to ${to.toFixed(2)} s`;
}
