/** What needs Node: threads, and sending and receiving over UDP. docs/live.md is the manual of the latter. */
export type { Played } from '../src-core/channel/live/playout.ts';
export { startThreads } from './jobs/runtime/threads.ts';
export { receive, type ReceiveOptions, type Receiver } from './network/receive.ts';
export type { LiveClip } from './network/send-live.ts';
export type { SendOptions } from './network/send-options.ts';
export { send, type Sendable } from './network/send.ts';
export type { PathStatus, ReceiveStatus, SendStatus } from './network/status.ts';
