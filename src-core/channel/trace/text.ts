import { BraidError } from '../../errors.ts';

/** The first bytes of pcap, in either byte order and unit of time, and of pcapng. */
const CAPTURE = /^(\xa1\xb2(\xc3\xd4|<M)|(\xd4\xc3|M<)\xb2\xa1|\n\r\r\n)/;

/** Colours and cursor moves in a log that was copied from a terminal, and the end-of-file mark of DOS. */
// eslint-disable-next-line no-control-regex
const TERMINAL_CODES = /\x1b\[[\d;?]*[a-z]|\x1a/gi;

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/**
 * A file's text, with plain line ends, spaces and digits. Every word that matters in a trace is ASCII, so a legacy code
 * page needs no guess: its other letters may come out wrong.
 */
export function plainText(file: Uint8Array | string): string {
  if (typeof file !== 'string' && CAPTURE.test(String.fromCharCode(...file.subarray(0, 4)))) {
    const command = 'tshark -r FILE -o rtp.heuristic_rtp:TRUE -Y rtp -T fields -e rtp.ssrc -e rtp.seq';
    throw new BraidError('input', `The trace is a packet capture. List its packets first: ${command}`, 'trace');
  }
  const text = typeof file === 'string' ? file : new TextDecoder(encodingOf(file)).decode(file);
  if (text.includes('\0')) {
    const kind = text.startsWith('PK') ? 'a workbook or an archive' : 'not text';
    throw new BraidError('input', `The trace is ${kind}. Save or export it as CSV.`, 'trace');
  }
  return text
    .normalize('NFKC')
    .replace(/\r+\n|\r/g, '\n')
    .replace(/[\ufeff\u200b]/g, '')
    .replace(TERMINAL_CODES, '');
}

/** The error for a line that cannot be understood. */
export function unclear(line: number, problem: string): BraidError {
  return new BraidError('input', `Line ${line} of the trace: ${problem}`, 'trace');
}

const MOST_PACKETS = 2_000_000;

/** Refuses a trace that has reached this many packets or lines, before they are all held in memory. */
export function checkLength(count: number): void {
  if (count <= MOST_PACKETS) return;
  throw new BraidError('limit', `The trace is too long: the limit is ${MOST_PACKETS} packets.`, 'trace');
}

/** A cell as a message shows it: short, and with nothing that a terminal would act on. */
export function quoted(cell: string): string {
  const shown = cell.replace(/\p{C}/gu, '?');
  return `"${shown.length > 24 ? `${shown.slice(0, 24)}…` : shown}"`;
}
