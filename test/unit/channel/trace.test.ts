import { describe, expect, it } from 'vitest';
import { readTrace, type TraceOptions } from '../../../src-core/channel/trace/read.ts';

const read = (file: string | Uint8Array, options?: TraceOptions) =>
  readTrace(file, options).map((record) => record.map(Number).join(''));
const lines = (...rows: string[]) => rows.join('\n') + '\n';

describe('a trace in which the third and fourth of six packets are lost', () => {
  it.each(
    Object.entries({
      'one mark to a line': lines('0', '0', '1', '1', '0', '0'),
      'one run': '001100',
      'a wrapped run': lines('0011', '00'),
      'one row': '0, 0, 1, 1, 0, 0',
      spaces: '0 0  1 1 0 0\n',
      words: lines('ok', 'OK', 'lost', 'Dropped', 'ok', 'received'),
      'words that could be headings': lines('received', 'received', 'lost', 'lost', 'received', 'received'),
      'numpy.savetxt': lines('# lost', ...[0, 0, 1, 1, 0, 0].map((mark) => `${mark}.000000000000000000e+00`)),
      'a comment that mentions loss': lines('# packet loss on the roof link', '0', '0', '1', '1', '0', '0'),
      'an error in the first cell': lines('time,lost', '#DIV/0!,0', '#N/A,0', '3,1', '4,1', '5,0', '6,0'),
      'a title with totals': lines('6 packets transmitted, 4 received', '001100'),
      'times of sending': lines('sent,lost', '10,0', '10,0', '11,1', '11,1', '12,0', '12,0'),
      'a title over a run': lines('Roof link, Tuesday', '001100'),
      'a column headed received': lines('received', '1', '1', '0', '0', '1', '1'),
      'a column headed not received': lines('not_received', '0', '0', '1', '1', '0', '0'),
      'dates in words': lines('time,result', ...[0, 0, 1, 1, 0, 0].map((lost) => `1 Mar 2024,${lost ? 'lost' : 'ok'}`)),
      'a pandas index': lines(',lost', '0,False', '1,False', '2,True', '3,True', '4,False', '5,False'),
      'times without headings': lines('0.00 0', '0.02 0', '0.04 1', '0.06 1', '0.08 0', '0.10 0'),
      'decimal commas': lines('sep=;', 'Zeit;Lost', '0,0;0', '0,2;0', '0,4;1', '0,6;1', '0,8;0', '1,0;0'),
      'a title and blank rows': lines(
        'Loss log,2024',
        ',',
        'seq,status',
        '1,ok',
        '2,ok',
        '',
        '3,lost',
        '4,lost',
        '5,ok',
        '6,ok',
      ),
      'a note over two lines': lines('lost,note', '0,"a', 'b"', '0,', '1,', '1,', '0,', '0,'),
      'an arrival time': lines('seq,received_at,size', '7,0.1,99', '8,0.2,99', '11,0.5,99', '12,0.6,99'),
      'numbers out of order and twice': lines('seq', '11', '10', '14', '15', '14'),
      'Wireshark, across the wrap': lines(
        '"Packet","Sequence","Delta (ms)","Status"',
        '"1","65534","0",""',
        '"5","65535","20",""',
        '"9","2","60","Wrong sequence number"',
        '"12","3","20",""',
      ),
      'a closing total': lines('time,rtt_ms', '1,20', '2,21', '3,', '4,', '5,19', '6,20', 'Total,80'),
      'terminal colours': lines('\x1b[32mok\x1b[0m', 'ok', '\x1b[1;31mlost\x1b[0m', 'lost', 'ok', 'ok'),
      delays: lines('seq,rtt_ms', '1,20.5', '2,21', '3,', '4,timeout', '5,19', '6,20'),
      'ping on Linux': lines(
        'PING 127.0.0.1',
        ...[1, 2, 5, 6].map((n) => `64 bytes from 127.0.0.1: icmp_seq=${n} ttl=64 time=0.1 ms`),
        '6 packets transmitted, 4 received',
      ),
      'ping on macOS': lines(
        ...[0, 1, 2, 3, 4, 5].map((n) =>
          n >> 1 === 1 ? `Request timeout for icmp_seq ${n}` : `64 bytes from ::1: icmp_seq=${n} ttl=64 time=0.1 ms`,
        ),
      ),
      'ping on Windows': [1, 1, 0, 2, 1, 1]
        .map(
          (kind) =>
            ['Request timed out.', 'Reply from ::1: time<1ms', 'Reply from ::1: Destination host unreachable.'][kind],
        )
        .join('\r\n'),
    }),
  )('is read from %s', (_, text) => expect(read(text)).toEqual(['001100']));

  it('is read in UTF-16, with a byte-order mark, and in a legacy code page', () => {
    const text = 'durée\tlost\r\n1\t0\r\n2\t0\r\n3\t1\r\n4\t1\r\n5\t0\r\n6\t0\r\n';
    const wide = Buffer.from(`\ufeff${text}`, 'utf16le');
    for (const file of [
      wide,
      wide.subarray(2),
      Buffer.from(wide).swap16(),
      Buffer.from(`\ufeff${text}`),
      Buffer.from(text, 'latin1'),
    ]) {
      expect(read(file)).toEqual(['001100']);
    }
  });
});

it('counts the pings that were lost before the first reply and after the last', () => {
  const log = lines('64 bytes from ::1: icmp_seq=3 ttl=64 time=1 ms', '4 packets transmitted, 1 received');
  expect(read(log)).toEqual(['1101']);
});

it.each([
  ['columns', lines('0,1', '0,0', '1,0', '0,0')],
  ['numbered columns in any order', lines('time,Channel 2,ch1', '0,1,0', '1,0,0', '2,0,1', '3,0,0')],
  ['named columns', lines('time,wifi,lte', '0,0,1', '1,0,0', '2,1,0', '3,0,0')],
  [
    'a channel column',
    lines('seq,channel,lost', '1,2,1', '2,1,0', '3,2,0', '4,1,0', '5,2,0', '6,1,1', '7,2,0', '8,1,0'),
  ],
  ['a line each', lines('0010', '1000')],
])('reads two channels from %s', (_, text) => expect(read(text, { channels: 2 })).toEqual(['0010', '1000']));

it('takes the meaning of 1 from the caller where the file does not say', () => {
  expect(read('110111', { ones: 'received' })).toEqual(['001000']);
  expect(read('110111', { ones: 'lost' })).toEqual(['110111']);
});

it.each([
  [lines('0', '0', 'maybe', '1'), /Line 3 .*"maybe"/],
  [lines('0010x10', '0000'), /Line 1 .*"0010x10"/],
  [lines('lost,note', '0,"a', 'b"', '2,'), /Line 4 .*"2"/],
  [lines('seq,lost', '1,0', '2,', '3,1'), /Line 3 .*empty cell/],
  [lines('0', '1', '1', '1'), /Line 2 .*"lost" or "received"/],
  [lines('3', '4', '9', '12'), /Line 1 .*"seq"/],
  [lines('0,1', '0,0', '1', '0,0'), /Line 3 .*marks number 1/],
  [lines('time,size', '0.1,1200', '0.2,1200'), /Line 1 .*no column/],
  [lines('seq,verloren', '1,0', '2,1', '3,0'), /Line 1 .*"verloren"/],
  [lines('seq', '1', '2', '999999999'), /Line 4 .*leaps/],
  [lines('time,lost', '0,1,0', '0,2,1'), /Line 2 .*3 cells/],
  [lines('lost,note', '0,a', '1,"b', '0,c'), /Line 3 .*quotation mark/],
  [lines('seq,lost'), /Line 1 .*before any packet/],
  ['\n \n', /empty/],
  ['PK\x03\x04\0\0', /workbook/],
])('refuses %j, and says why', (text, message) => expect(() => readTrace(text)).toThrow(message));
