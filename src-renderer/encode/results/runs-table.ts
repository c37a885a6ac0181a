import type { Run } from '../../state/runs.svelte.ts';
import { csvText } from '../../text/csv.ts';
import { tidy } from '../../text/numbers.ts';
import { commandOf } from '../command.ts';
import { goalName, methodName } from '../names.ts';
import { lowestPsnr } from '../quality.ts';

const rounded = (value?: number): number | undefined => value && tidy(value, 6);

/** A row for each run that was made here, the oldest first. */
export function runsCsv(runs: readonly Run[]): string {
  const rows = [...runs].reverse().flatMap(({ made, layout, channels, bytes, bpp }) => {
    if (!made) return [];
    const { number, source, settings, result, seconds } = made;
    return {
      Run: number,
      Source: source.original.file.name,
      Width: layout.width,
      Height: layout.height,
      Frames: layout.frames,
      Method: methodName(settings),
      Goal: goalName(settings),
      Descriptions: channels,
      Bytes: bytes,
      'Bits per pixel': rounded(bpp),
      'Any one (dB)': rounded(lowestPsnr(result.subsets, 1)),
      'All (dB)': rounded(lowestPsnr(result.subsets, channels)),
      'Expected (dB)': rounded(result.expectedPsnr),
      '5th percentile (dB)': rounded(result.fifthPercentilePsnr),
      'Parity bytes': result.protection?.parityBytes ?? 0,
      Seconds: tidy(seconds, 3),
      Command: commandOf(source, settings),
    };
  });
  return csvText(Object.keys(rows[0] ?? {}), rows.map(Object.values));
}
