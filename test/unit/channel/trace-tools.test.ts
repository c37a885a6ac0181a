/** Traces in the forms that programs write. Unless a test says otherwise, the packets at `LOST` are lost, of 12. */
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { parseTrace, readTrace, type TraceOptions } from '../../../src-core/channel/trace/read.ts';
import { readTraceFile } from '../../../src-main/media/read/trace.ts';
import { temporaryFolder } from '../../support/media.ts';

const at = temporaryFolder();
const read = (file: string | Uint8Array, options?: TraceOptions) =>
  readTrace(file, options).map((record) => record.map(Number).join(''));
const lines = (...rows: (string | string[])[]) => rows.flat().join('\n') + '\n';

const INNER = '000011000100';
const EDGES = '110001000011';
/** A line for each packet that came, and for each lost one if `loss` is given. */
const log = (pattern: string, first: number, reply: (n: number) => string, loss?: (n: number) => string) =>
  [...pattern].flatMap((mark, index) => (mark === '0' ? reply : loss)?.(first + index) ?? []);
const linux = (n: number) => `64 bytes from 192.0.2.1: icmp_seq=${n} ttl=58 time=19.1 ms`;
const OPENING = 'PING 192.0.2.1 (192.0.2.1) 56(84) bytes of data.';
const TOTALS = '12 packets transmitted, 7 received, 41.6667% packet loss, time 11000ms';

describe('ping', () => {
  it.each([
    [
      '64 Bytes von 192.0.2.1: icmp_seq=# ttl=58 Zeit=19,1 ms',
      '12 Pakete übertragen, 7 empfangen, 41,6667% Paketverlust',
    ],
    [
      '64 octets de 192.0.2.1 : icmp_seq=# ttl=58 temps=19.1 ms',
      '12 paquets transmis, 7 reçus, +2 erreurs, 41.7 % perdus',
    ],
    ['64 bajtů od 192.0.2.1: pořadí=# TTL=58 čas=19,1 ms', '12 paketů odesláno, 7 přijato, 41,6667% ztrátovost'],
    [
      '64 バイト応答 送信元 192.0.2.1: icmp_seq=# ttl=58 時間=19.1ミリ秒',
      '送信パケット数 12, 受信パケット数 7, 41.6667% 損失',
    ],
    [
      '64 字节，来自 192.0.2.1: icmp_seq=# ttl=58 时间=19.1 毫秒',
      '已发送 12 个包， 已接收 7 个包, 41.6667% packet loss',
    ],
    ['64 bayt, 192.0.2.1: icmp_seq=# ttl=58 zaman=19.1 ms', '12 paket iletildi, 7 alındı, %41.6667 paket kaybı'],
    ['16 bytes from 192.0.2.1: icmp_seq=# ttl=58', TOTALS],
    [`[1700000000.25] ${linux(0).replace('=0', '=#')}`, TOTALS],
    [
      'Mon Jan 1 10:00:01 2024: 64 Bytes von ::1: icmp_seq=# ttl=58',
      'Mon Jan 1 10:00:13 2024: 12 Pakete, 7 empfangen, 42%',
    ],
  ])('is read from lines like %s', (reply, totals) => {
    const replies = log(EDGES, 1, (n) => reply.replace('#', String(n)));
    expect(read(lines(replies, '', totals))).toEqual([EDGES]);
  });

  it('counts from 0 on macOS and BusyBox, even if the first is lost', () => {
    const replies = log(EDGES, 0, (n) => `64 bytes from 192.0.2.1: seq=${n} ttl=58 time=19.1 ms`);
    const totals = '12 packets transmitted, 7 packets received, 41% packet loss';
    expect(read(lines('PING a (192.0.2.1): 56 data bytes', replies, totals))).toEqual([EDGES]);
  });

  it('takes errors for losses, and a late reply or a duplicate for one arrival', () => {
    const error = (n: number) => `From 10.0.0.1 icmp_seq=${n} Time to live exceeded`;
    const odd = ['no answer yet for icmp_seq=13', linux(14), linux(13), `${linux(13)} (DUP!)`];
    expect(read(lines(log(INNER, 1, linux, error), odd))).toEqual([`${INNER}00`]);
  });

  it.each([
    ['their totals', [...log(EDGES, 1, linux), TOTALS, ...log(EDGES, 1, linux), TOTALS], EDGES + EDGES],
    ['their openings', [OPENING, ...log(INNER, 1, linux), OPENING, ...log('1100', 1, linux)], `${INNER}1100`],
    ['nothing but their numbers', [...log(INNER, 1, linux), ...log('1000', 1, linux)], `${INNER}1000`],
    ['a run without a reply', [linux(1), OPENING, '2 packets transmitted, 0 received', OPENING, linux(1)], '0110'],
  ])('joins runs that are parted by %s', (_, rows, pattern) => expect(read(lines(rows))).toEqual([pattern]));

  it('does not take the part of a run that was cut from the log for losses', () => {
    const trace = parseTrace(lines(log(INNER, 989, linux), '1000 packets transmitted, 900 received'));
    expect(trace.summary).toMatch(/^12 packets, 3 lost/);
    expect(trace.warnings).toEqual([expect.stringContaining('9 of the 900')]);
  });

  const bytes = (...codes: number[]) => String.fromCharCode(...codes);
  it.each([
    ['Antwort von 192.0.2.1: Bytes=32 Zeit=19ms TTL=58', 'Zeit\x81berschreitung der Anforderung.'],
    ['Antwort von fe80::1%12: Zeit<1ms', 'Antwort von fe80::2: Zielhost nicht erreichbar.'],
    ['R\x82ponse de 192.0.2.1\xff: octets=32 temps=19 ms TTL=58', "D\x82lai d'attente de la demande d\x82pass\x82."],
    ['Respuesta desde 192.0.2.1: bytes=32 tiempo<1m TTL=128', 'Tiempo de espera agotado para esta solicitud.'],
    [
      '01.01.2024 10:00:01 - Svar fra 192.0.2.1: byte=32 tid=19ms TTL=58',
      '01.01.2024 10:00:02 - Anmodning fik timeout.',
    ],
    [
      `\x8e\xe2\xa2\xa5\xe2 192.0.2.1: \xa1\xa0=32 \xa2\xe0=19\xac\xe1 TTL=58`,
      `${bytes(143, 224, 165, 162, 235, 232)}.`,
    ],
    [`192.0.2.1 \x82\xa9: \x83o =32 \x8e\x9e =19ms TTL=58`, bytes(0x97, 0x76, 0x8b, 0x81, 0x82, 0xaa, 0x81, 0x42)],
  ])('is read on Windows from %j', (reply, loss) => {
    const probes = log(
      EDGES,
      0,
      () => reply,
      () => loss,
    );
    const closing = [
      '',
      'Ping-Statistik 192.0.2.1:',
      '    Pakete: Gesendet = 12, Empfangen = 7, Verloren = 5',
      '    (41% Verlust),',
    ];
    const whole = ['C:\\>ping -n 12 192.0.2.1', '', 'Ping 192.0.2.1 mit 32 Bytes Daten:', ...probes, ...closing];
    expect(read(Buffer.from(probes.join('\r\n'), 'latin1'))).toEqual([EDGES]);
    expect(read(Buffer.from([...whole, ...whole].join('\r\n'), 'latin1'))).toEqual([EDGES + EDGES]);
  });
});

describe('other programs', () => {
  const fping = (host: string) => (n: number) =>
    `[1700000000.1] ${host} : [${n}], 64 bytes, 19.1 ms (19.1 avg, 5% loss)`;
  const irtt = (n: number) => `seq=${n} rtt=19ms rd=9ms sd=10ms ipdv=n/a`;
  const words = (pattern: string, frame: number[] = []) =>
    Buffer.from(Uint16Array.from([...pattern].flatMap((mark) => [0x6b21 - Number(mark), ...frame])).buffer);
  const trips = [...EDGES].map((mark, seqno) => ({ seqno, lost: mark === '0' ? 'false' : 'true_down' }));

  it.each(
    Object.entries({
      fping: lines(log(EDGES, 0, fping('a'), (n) => `a : [${n}], timed out (19.1 avg, 5% loss)`)),
      'an fping that is silent on losses': lines(log(EDGES, 0, fping('::1')), '::1 : xmt/rcv/%loss = 12/7/41%'),
      'fping -q -C': `192.0.2.1 : ${log(
        EDGES,
        0,
        () => '19.1',
        () => '-',
      ).join(' ')}\n`,
      irtt: lines('[Connecting] connecting', log(EDGES, 0, irtt), '   packets sent/received: 12/7 (41.67% loss)'),
      "irtt's JSON": JSON.stringify({ round_trips: trips }, undefined, 2),
      'G.192 in words': words(EDGES),
      'G.192 in big-endian words': words(EDGES).swap16(),
      'G.192 in bytes': Uint8Array.from([...EDGES], (mark) => 0x21 - Number(mark)),
      'a G.192 bitstream': words(EDGES, [2, 0x7f, 0x81]),
    }),
  )('reads %s', (_, file) => expect(read(file)).toEqual([EDGES]));

  const inTurn = (row: (stream: string, n: number) => string) =>
    [...INNER].flatMap((mark, n) => [row('0x0000bbbb', n + 1), ...(mark === '0' ? [row('0x0000aaaa', n + 1)] : [])]);
  it.each(
    Object.entries({
      'fping of two hosts': lines(inTurn((host, n) => fping(host)(n - 1))),
      'tshark with headings': lines(
        'frame.time_relative,rtp.ssrc,rtp.seq',
        '0.0,,',
        inTurn((id, n) => `0.${n},${id},${n}`),
      ),
      'tshark without': lines(inTurn((id, n) => `${n}.02\t${id}\t${n + 700}`)),
      "Wireshark's packet list": lines(
        '"No.","Time","Protocol","Info"',
        '"1","0.0","TCP","443 > 5000 [ACK] Seq=1 Ack=1"',
        inTurn((id, n) => `"${n}","0.02","RTP","PT=96, SSRC=${id}, Seq=${(n + 65530) % 65536}, Time=960"`),
      ),
    }),
  )('gives a channel to each stream in %s', (_, text) => expect(read(text)).toEqual([INNER, '0'.repeat(12)]));

  it.each([
    [
      'iperf3',
      lines(
        '[  5] 0.00-4.00 sec 1 KBytes 9 Kbits/sec 0.0 ms 0/40 (0%)  sender',
        '[  5] 0.00-4.00 sec 1 KBytes 9 Kbits/sec 0.1 ms 4/40 (10%)  receiver',
      ),
    ],
    ["iperf3's JSON", '{"intervals": [{"lost_percent": 50}], "end": {"sum": {"lost_percent": 10}}}'],
    ['ping -q', lines(OPENING, '40 packets transmitted, 36 received, 10% packet loss')],
    ['a table of intervals', lines('time,packets sent,lost', '1,5,1', '2,5,0')],
    ['fping -q', 'a : xmt/rcv/%loss = 40/36/10%, min/avg/max = 1/2/3'],
    ['mtr', lines('HOST: a  Loss%   Snt   Last', ' 1.|-- b  0.0%    40    0.3', ' 2.|-- c 10.0%    40   19.1')],
  ])('refuses the totals of %s, and gives the loss rate', (_, text) => {
    expect(() => readTrace(text)).toThrow(/totals, not packets.* --loss 0\.1$/);
  });

  it.each([
    [lines([1, 2, 3].flatMap((n) => [linux(n), linux(n).replace('2.1', '2.2')])), /Line 3 .*several hosts/],
    [lines('Roof link.', 'Reply from 192.0.2.1: bytes=32 time=1ms TTL=58'), /Line 1 .*loss or a remark/],
    [words(EDGES).subarray(0, 11), /G\.192.*byte 10/],
    [Buffer.from('7f0081007f007f00', 'hex'), /bit errors/],
    [Buffer.from('d4c3b2a102000400', 'hex'), /packet capture.*tshark/],
  ])('refuses %j', (file, message) => expect(() => readTrace(file)).toThrow(message));
});

describe('columns', () => {
  const radio = (heading: string) =>
    lines(
      `time,id,${heading},RSSI`,
      log(INNER, 1, (n) => `10:00:${10 + n},${n},${Number(n > 8)},-100`),
    );

  it.each(['GPS fix', 'GPS ok', 'fix_lost', 'battery status'])('does not take "%s" for the losses', (heading) => {
    expect(() => readTrace(radio(heading), { channels: 2 })).toThrow(/--trace-column: "time", "id"/);
    for (const column of ['id', 'ID', '2']) expect(read(radio(heading), { column })).toEqual([INNER]);
  });

  it('reads the columns that it is given, by what they hold', () => {
    const table = lines('t,wifi,lte,rssi', '1,0,1,-90', '2,1,0,', '3,0,0,-91');
    expect(read(table, { column: 'lte,wifi' })).toEqual(['100', '010']);
    expect(read(table, { column: 'wifi', ones: 'received' })).toEqual(['101']);
    expect(read(table, { column: 'rssi' })).toEqual(['010']);
    expect(read(lines('3', '4', '9'), { column: '1' })).toEqual(['0011110']);
  });

  it.each([
    [radio('fix'), { column: 'snr' }, /no column "snr". Choose "time", "id", "fix" or "RSSI"/],
    [radio('fix'), { column: 'RSSI' }, /"RSSI" holds neither/],
    [lines('tx_seq,rx_seq', '1,1', '3,2'), {}, /several columns.*"tx_seq" or "rx_seq"/],
    [lines('lost,dropped', '0,1', '0,0'), {}, /"lost" or "dropped" may or may not/],
    [lines('rtt a,rtt b', '1,', ',2'), {}, /disagree/],
    [
      lines(
        'node,seq',
        [1, 2, 3, 4].flatMap((n) => [`a,${n}`, `b,${n}`]),
      ),
      {},
      /"node" tells streams apart/,
    ],
    [lines('id,time', '-,s', '1,0', '2,0', '3,0', '7,0'), { column: 'id' }, /Line 2 .*"-" is not a packet's number/],
    [
      lines(
        'ssrc,seq',
        log('0'.repeat(12), 1, (n) => `${n === 4 ? 'b' : 'a'},${n}`),
      ),
      {},
      /Line 5 .*channel "b"/,
    ],
    [lines('5', '6', '7', '24'), {}, /lost or received/],
  ])('refuses %j with %j', (text, options, message) => expect(() => readTrace(text, options)).toThrow(message));

  it('takes bare numbers that are mostly consecutive for the packets that came', () => {
    expect(read(lines('102', '101', log(INNER, 101, String).slice(2)))).toEqual([INNER]);
  });

  it.each([1, 500])('joins the runs of a count that begins at %i and then again at 1', (first) => {
    const trace = parseTrace(lines('seq', log(INNER, first, String), log('0100', 1, String)));
    expect(trace.summary).toBe('16 packets, 4 lost (25%), from the gaps in the column "seq".');
    expect(trace.warnings).toEqual([expect.stringContaining('2 runs')]);
  });
});

it('says what it read from a file, compressed or not, and warns if that holds no loss', () => {
  const text = lines('time,rtt_ms', '10:00:01,19.1', '10:00:05,19.1');
  for (const [name, contents] of Object.entries({ 'plain.csv': text, 'small.gz': gzipSync(text) })) {
    writeFileSync(at(name), contents);
    const warnings: string[] = [];
    const { summary } = readTraceFile(at(name), {}, (message) => warnings.push(message));
    expect(summary).toBe('2 packets, 0 lost (0%), from the missing values in the column "rtt_ms".');
    expect(warnings).toEqual([expect.stringContaining(`${name}: The trace holds no loss`)]);
  }
});
