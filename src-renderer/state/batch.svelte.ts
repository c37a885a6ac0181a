import type { HostFile } from '../../src-main/host/host.ts';

/** Pictures and clips that were opened together, to be encoded with the same settings. One of them is the source. */
class Batch {
  files = $state.raw<readonly HostFile[]>([]);
}

export const batch = new Batch();
