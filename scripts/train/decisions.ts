/** The decisions that SPIHT makes in coding real pictures, sorted by the network that models them. */
import { decodeIndices } from '../../src-core/codec/decode/segment.ts';
import { encodeClip, encodePicture } from '../../src-core/index.ts';
import type { EncodeOptions } from '../../src-core/codec/settings.ts';
import { concatenate } from '../../src-core/format/bytes.ts';
import { readDescription } from '../../src-core/format/read.ts';
import { segmentGeometry } from '../../src-core/format/tiles.ts';
import { scoped } from '../../src-core/kernels/memory.ts';
import { scale } from '../../src-core/kernels/vector.ts';
import type { Picture } from '../../src-core/signal/picture.ts';
import { traceDecisions } from '../../src-core/spiht/coder.ts';
import { NETWORK, TRACE_BYTES } from '../../src-core/spiht/network.ts';
import { openSource } from '../../src-main/media/read/open.ts';

/** A description counts for at most about this many decisions, so that no one picture rules the model. */
const MOST_DECISIONS = 250_000;

export class Decisions {
  private readonly byNetwork = Array.from({ length: NETWORK.count }, (): Uint8Array[] => []);
  private negate = false;

  async addEncode(path: string, gray: boolean, options: EncodeOptions): Promise<void> {
    const source = await openSource(path, { gray, frames: 16 }, () => undefined);
    const frames: Picture[] = [];
    for await (const frame of source.frames()) frames.push(frame);
    const { playback } = source.info;
    const encoding = playback
      ? await encodeClip({ ...frames[0], playback }, frames, options)
      : encodePicture(frames[0], options);
    for (const { bytes } of encoding.descriptions) this.addDescription(bytes);
  }

  of(network: number): Int8Array {
    return new Int8Array(concatenate(this.byNetwork[network]).buffer);
  }

  private addDescription(bytes: Uint8Array): void {
    const { header, segments } = readDescription(bytes);
    const geometry = segmentGeometry(header, 0);
    scoped(() => {
      const [{ indices, dictionary }] = decodeIndices([{ header, segment: segments.get(0) }], geometry);
      // A picture's negative is as likely as the picture.
      if ((this.negate = !this.negate)) scale(indices, -1, indices);
      this.sort(traceDecisions({ indices, geometry, trees: dictionary }, TRACE_BYTES * (64 * bytes.length + 2 ** 20)));
    });
  }

  private sort(trace: Uint8Array): void {
    const starts = this.byNetwork.map((): number[] => []);
    const stride = TRACE_BYTES * Math.ceil(trace.length / TRACE_BYTES / MOST_DECISIONS);
    for (let at = 0; at < trace.length; at += stride) starts[trace[at + NETWORK.inputs] >> 1].push(at);
    starts.forEach((own, network) =>
      this.byNetwork[network].push(concatenate(own.map((at) => trace.subarray(at, at + TRACE_BYTES)))),
    );
  }
}
