import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readTrace } from '../../../src-core/channel/trace/read.ts';
import { BraidError } from '../../../src-core/errors.ts';

const runs = { numRuns: Number(process.env.BRAID_FUZZ_RUNS ?? 500), seed: Number(process.env.BRAID_FUZZ_SEED ?? 1) };

const token = fc.constantFrom(
  ...['0', '1', '0', '1', '7', '65535', '99999999999', '-1', '1e9', '0.5', '0011', 'ok', 'lost', 'true', ''],
  ...['seq', 'received', 'status', 'channel', 'ch2', 'rtt', 'time', 'note', '#', '"', 'é', '\ufeff'],
  ...['icmp_seq=3 time=1', 'icmp_seq=9999', 'Request timed out.', '99 packets transmitted'],
  ...['9 packets transmitted, 1 received, 89% loss', 'a : [2], 64 bytes', 'a : 1.0 -', 'seq=4 rtt=1', '0x0000aaaa'],
  ...['SSRC=0x1, Seq=5', 'Zeit=1ms TTL=5', 'Fehler.', 'PING 1', 'ssrc', 'gps ok', '2', '3'],
);
const table = fc
  .tuple(fc.array(fc.array(token, { maxLength: 4 }), { maxLength: 8 }), fc.constantFrom(',', ';', '\t', ' ', '|'))
  .map(([rows, delimiter]) => rows.map((cells) => cells.join(delimiter)).join('\n'));

it('reads any file as records of at least one packet, or refuses it with a reason', () => {
  const property = fc.property(fc.oneof(table, table, fc.uint8Array(), fc.string()), (file) => {
    let records;
    try {
      records = readTrace(file, { channels: 2 });
    } catch (error) {
      if (!(error instanceof BraidError)) throw error;
      expect(error.message).toMatch(/^(Line \d+ of the trace: |The trace (is|holds) )/);
      return;
    }
    expect(records.length).toBeGreaterThan(0);
    for (const record of records) {
      expect(record.length).toBeGreaterThan(0);
      expect(record.every((lost) => typeof lost === 'boolean')).toBe(true);
    }
  });
  fc.assert(property, runs);
});
