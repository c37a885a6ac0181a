/** Keeps the packets that arrive on disk, and at the end makes `.braid` files of them. */
import { closeSync, existsSync, openSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { filesOfPackets } from '../../../src-core/channel/live/received-files.ts';
import { writeProtectedFile } from '../../../src-core/channel/packets/protected-file.ts';
import { readProtectedPacket, type ProtectedPacket } from '../../../src-core/channel/packets/protected-packet.ts';
import { onFile } from '../../media/file-errors.ts';
import { descriptionName } from '../../media/read/descriptions.ts';
import { temporaryFolder } from '../../media/standard-streams.ts';
import { checkOutputs, writeFiles } from '../../media/write/output.ts';

export class SavedPackets {
  private readonly spool = join(temporaryFolder(), 'packets');
  private readonly descriptor: number;
  private failure: unknown;

  constructor(private readonly folder: string) {
    checkOutputs([join(folder, descriptionName('received', 0, 0))], true);
    this.descriptor = onFile('write', this.spool, () => openSync(this.spool, 'w'));
  }

  /** A full disk must not end the playing, so it is told of at the end. */
  add(packet: Uint8Array): void {
    try {
      if (!this.failure)
        onFile('write', this.spool, () =>
          writeSync(this.descriptor, Buffer.concat([Buffer.of(packet.length >> 8, packet.length), packet])),
        );
    } catch (error) {
      this.failure = error;
    }
  }

  /**
   * Each stream that was played is named by its id. A name that is taken gets a number, so no earlier pass is replaced.
   */
  finish(ids: ReadonlySet<number>): string[] {
    closeSync(this.descriptor);
    const spooled = readFileSync(this.spool);
    const packets: ProtectedPacket[] = [];
    for (let at = 2; at <= spooled.length; at += 2 + spooled.readUInt16BE(at - 2)) {
      const packet = readProtectedPacket(spooled.subarray(at, at + spooled.readUInt16BE(at - 2)));
      if (packet && ids.has(packet.id)) packets.push(packet);
    }
    const written = [...ids].flatMap((id) => {
      const files = filesOfPackets(packets.filter((packet) => packet.id === id));
      const name = id.toString(16).padStart(8, '0');
      const pathsOf = (pass: number): string[] =>
        files.map(({ channel, channels }) =>
          join(this.folder, descriptionName(pass > 1 ? `${name}-${pass}` : name, channel, channels)),
        );
      let pass = 1;
      while (pathsOf(pass).some(existsSync)) pass++;
      const paths = pathsOf(pass);
      writeFiles(files.map((file, index) => ({ path: paths[index], data: writeProtectedFile(file) })));
      return paths;
    });
    if (this.failure) throw this.failure;
    return written;
  }
}
