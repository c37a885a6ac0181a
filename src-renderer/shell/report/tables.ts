import type { Simulation } from '../../../src-core/channel/simulation/results.ts';
import { summaryOf } from '../../channels/figures.ts';
import { dictionaryName, goalName, methodName, protectionName } from '../../encode/names.ts';
import { splitOf } from '../../encode/quality.ts';
import { sizeName } from '../../frames/frame-source.ts';
import type { Making, Run } from '../../state/runs.svelte.ts';
import { counted, formatBpp, formatBytes, formatDecibels, formatShare, tidy } from '../../text/numbers.ts';
import type { Table } from './page.ts';

type Row = readonly [string, string | false | undefined];

function facts(title: string, rows: readonly Row[]): Table {
  return { title, rows: rows.flatMap(([name, value]) => (value ? [[name, value]] : [])) };
}

export function runTables(run: Run, { source, settings, result, seconds }: Making): Table[] {
  const { file, info } = source.original;
  const { crop, gray, start, frames } = source.selection;
  const { expectedPsnr, fifthPercentilePsnr, blackout, protection } = result;
  const decibels = (psnr?: number): string | false => psnr !== undefined && formatDecibels(psnr);
  return [
    facts('Settings', [
      ['Source', `${file.name}: ${info.format}, ${sizeName(info)}, ${formatBytes(file.bytes)}`],
      ['Crop', crop && `${crop.width} × ${crop.height} at ${crop.x}, ${crop.y}`],
      ['Encoded at', `${sizeName(source.extent)}${gray ? ', in grey' : ''}`],
      ['Frames', info.playback && `${start} to ${start + frames - 1}, in groups of ${run.layout.group}`],
      ['Goal', goalName(settings)],
      ['Confidence', settings.confidence !== undefined && `${tidy(100 * settings.confidence)}%`],
      ['Packets', protection && `Up to ${protection.packetSize} bytes`],
      ['Trace', result.trace],
      ['Method', `${methodName(settings)}, at ${settings.effort ?? 'normal'} effort`],
    ]),
    facts('Figures', [
      ['Size', `${formatBytes(run.bytes)}, ${formatBpp(run.bpp)}`],
      ['Expected on the link', decibels(expectedPsnr)],
      ['19 times in 20, at least', decibels(fifthPercentilePsnr)],
      ['Nothing arrives', blackout && `${formatShare(blackout.chance)} of the time`],
      ['Protection', protection && protectionName(protection)],
      ...(protection ? splitOf(protection) : []).map(({ name, bytes, share }): Row => [
        name,
        `${formatBytes(bytes)}, ${formatShare(share)}`,
      ]),
      ['Time to encode', `${seconds.toFixed(1)} s`],
    ]),
    {
      title: 'Descriptions',
      headings: ['Channel', 'Dictionary', 'Bytes'],
      rows: run.descriptions.map(({ channel, dictionary, bytes }) => [
        String(channel),
        dictionaryName(dictionary),
        String(bytes),
      ]),
    },
    {
      title: 'Subsets, with no packet lost',
      headings: ['Received', 'PSNR', ...(settings.budget ? [] : ['Bound'])],
      rows: result.subsets.map(({ received, psnr, bound }) => [
        received.join('+'),
        formatDecibels(psnr),
        ...(settings.budget ? [] : [`${bound} dB`]),
      ]),
    },
  ];
}

/** `conditions` says what the trials were run under. */
export function trialsTable(simulation: Simulation, conditions: string): Table {
  const rows = summaryOf(simulation).map(({ term, value }): Row => [term, value]);
  return facts(`Quality over ${counted(simulation.trials, 'trial')}`, [['Link', conditions], ...rows]);
}
