/** The link as the form holds it. The encoder designs for it, and the Channels view sends over it. */
import * as z from 'zod';
import { linkSchema, PACKET_SIZES, type LinkOptions } from '../../src-core/channel/models/settings.ts';
import { LOSS_MODEL_NAMES } from '../../src-core/channel/models/table.ts';
import type { RequestOf } from '../../src-main/host/host.ts';
import type { Run } from '../state/runs.svelte.ts';
import { traceFields, type TraceFile } from '../state/settings.ts';

/** One for all channels, or one for each. */
const shares = z.array(z.number().min(0).max(1)).min(1);

/** What is remembered of it. A trace is not, since the window may read only files that the user has just chosen. */
export const storedLink = z.object({
  model: z.enum(LOSS_MODEL_NAMES),
  loss: shares,
  down: shares,
  packetSize: z.number(),
  burstLength: z.number(),
  goodLoss: z.number(),
  badLoss: z.number(),
});

export type Link = Readonly<z.output<typeof storedLink>> & { readonly trace?: TraceFile };

const { burstLength, goodLoss, badLoss } = linkSchema.parse({});

export const USUAL_LINK: Link = {
  ...{ model: 'packet', loss: [0.05], down: [0], packetSize: PACKET_SIZES.usual },
  ...{ burstLength, goodLoss, badLoss },
};

/** A list with one value for all channels stays as it is. One with a value for each is cut or filled. */
export function resized(values: readonly number[], channels: number): number[] {
  return Array.from({ length: values.length > 1 ? channels : 1 }, (_, index) => values[index] ?? values[0]);
}

/** Only what has an effect and is not the default. */
export function linkOptionsOf(link: Link, channels: number): Omit<LinkOptions, 'trace'> {
  const { model } = link;
  const numbers = [
    'packetSize',
    ...(model === 'burst' ? (['burstLength', 'goodLoss', 'badLoss'] as const) : []),
  ] as const;
  return {
    model,
    ...(model !== 'trace' && { loss: resized(link.loss, channels) }),
    ...(model !== 'erasure' && link.down.some(Boolean) && { down: resized(link.down, channels) }),
    ...Object.fromEntries(numbers.filter((name) => link[name] !== USUAL_LINK[name]).map((name) => [name, link[name]])),
  };
}

/** The fields of a request that sends a run over a link; nothing while its trace has yet to be chosen. */
export function linkRequest(
  link: Link,
  run: Run,
): Pick<RequestOf<'transmit'>, 'settings' | 'trace' | 'traceColumn'> | undefined {
  const trace = link.model === 'trace' ? link.trace : undefined;
  if (link.model === 'trace' && !trace) return undefined;
  // Protected descriptions bring their own packets.
  const settings = { ...linkOptionsOf(link, run.channels), ...(run.protection && { packetSize: undefined }) };
  return { settings, ...traceFields(trace) };
}
