/** The jobs that the window can run. A line names the job, the schema of its request, and every field with a path. */
import type * as z from 'zod';
import { decodeRequest } from './decode/request.ts';
import { decode } from './decode/decode.ts';
import { encodeRequest } from './encode/request.ts';
import { encode } from './encode/encode.ts';
import { entry } from './runtime/entry.ts';
import { infoRequest } from './info/request.ts';
import { info } from './info/info.ts';
import { listen, liveSend, loopback } from './live/live.ts';
import { listenRequest, liveSendRequest, loopbackRequest } from './live/request.ts';
import { degradeRequest, restoreRequest } from './restore/request.ts';
import { degradeImage, restore } from './restore/restore.ts';
import { matchRequest, rivalRequest } from './simulate/comparison-request.ts';
import { match } from './simulate/match.ts';
import { encodeRival } from './simulate/rival.ts';
import { transmit } from './simulate/transmit.ts';
import { simulateRequest, transmitRequest } from './simulate/request.ts';
import { simulate } from './simulate/simulate.ts';
import { tradeOffRequest } from './trade-off/request.ts';
import { tradeOff } from './trade-off/trade-off.ts';
import { convert } from './view/convert.ts';
import { viewCoefficients, viewDecoded, viewPartitions, viewSides, viewSubsets } from './view/descriptions.ts';
import { measure } from './view/measure.ts';
import { preview } from './view/preview.ts';
import {
  convertRequest,
  measureRequest,
  prepareRequest,
  previewRequest,
  thumbnailsRequest,
  viewDescriptionsRequest,
  viewSourceRequest,
  viewSubsetsRequest,
} from './view/request.ts';
import { prepare, viewSource } from './view/source.ts';
import { thumbnails } from './view/thumbnails.ts';

export const JOBS = {
  prepare: entry(prepare, prepareRequest, { reads: ['source.input'], writes: ['directory'] }),
  viewSource: entry(viewSource, viewSourceRequest, { reads: ['source.input'] }),
  encode: entry(encode, encodeRequest, { reads: ['input', 'trace'], writes: ['directory'] }),
  decode: entry(decode, decodeRequest, { reads: ['files'], writes: ['output'] }),
  info: entry(info, infoRequest, { reads: ['files'] }),
  viewSides: entry(viewSides, viewDescriptionsRequest, { reads: ['files'] }),
  viewSubsets: entry(viewSubsets, viewSubsetsRequest, { reads: ['files'] }),
  viewPartitions: entry(viewPartitions, viewDescriptionsRequest, { reads: ['files'] }),
  viewCoefficients: entry(viewCoefficients, viewDescriptionsRequest, { reads: ['files'] }),
  preview: entry(preview, previewRequest, { reads: ['source.input'] }),
  tradeOff: entry(tradeOff, tradeOffRequest, { reads: ['source.input'] }),
  restore: entry(restore, restoreRequest, { reads: ['input', 'mask', 'psf', 'reference'], writes: ['output'] }),
  viewDecoded: entry(viewDecoded, viewDescriptionsRequest, { reads: ['files'] }),
  simulate: entry(simulate, simulateRequest, { reads: ['files', 'trace', 'source.input'] }),
  transmit: entry(transmit, transmitRequest, { reads: ['files', 'trace', 'source.input'], writes: ['output'] }),
  convert: entry(convert, convertRequest, { reads: ['input'], writes: ['output'] }),
  thumbnails: entry(thumbnails, thumbnailsRequest, { reads: ['source.input'] }),
  measure: entry(measure, measureRequest, { reads: ['source.input', 'files', 'input'] }),
  match: entry(match, matchRequest, { reads: ['files', 'source.input'] }),
  rival: entry(encodeRival, rivalRequest, { reads: ['files', 'trace', 'source.input'], writes: ['output'] }),
  liveSend: entry(liveSend, liveSendRequest, { reads: ['files', 'trace', 'keyFile'] }),
  listen: entry(listen, listenRequest, { reads: ['keyFile'] }),
  loopback: entry(loopback, loopbackRequest, { reads: ['files', 'trace'] }),
  degrade: entry(degradeImage, degradeRequest, { reads: ['input'], writes: ['output'] }),
};

export type JobName = keyof typeof JOBS;
type JobOf<Name extends JobName> = (typeof JOBS)[Name]['job'];
export type RequestOf<Name extends JobName> = z.input<(typeof JOBS)[Name]['schema']>;
export type ResultOf<Name extends JobName> =
  JobOf<Name> extends (request: never, context: never) => Promise<infer Result> ? Result : never;
export type ProgressOf<Name extends JobName> = Parameters<Parameters<JobOf<Name>>[1]['progress']>[0];
