/** Gathers what the window knows of a run into a report. */
import type { Picture } from '../../../src-core/signal/picture.ts';
import { channelsOf, subsetName, subsetOf } from '../../../src-core/signal/subsets.ts';
import { cutoutCovering, wholeOf } from '../../../src-core/view/cutout.ts';
import { conditions } from '../../channels/conditions.svelte.ts';
import { histogramFigure, sweepFigure } from '../../channels/figures.ts';
import { describeSpan } from '../../channels/outages.ts';
import { trials } from '../../channels/trials.svelte.ts';
import type { Figure } from '../../charts/figure.ts';
import { pngOf } from '../../charts/plot.ts';
import { commandOf } from '../../encode/command.ts';
import { linkOptionsOf } from '../../encode/link.ts';
import { linkName } from '../../encode/names.ts';
import { framePsnrFigure, subsetsFigure } from '../../encode/results/figures.ts';
import { exporting } from '../../state/exporting.ts';
import { filesOf, qualityOf, type Making, type Run } from '../../state/runs.svelte.ts';
import { token } from '../../styles/theme.ts';
import { messages } from '../../tasks/messages.svelte.ts';
import { formatDecibels } from '../../text/numbers.ts';
import { playhead } from '../../viewer/playhead.svelte.ts';
import { paintUpright } from '../../viewer/surface.ts';
import { pageOf, REPORT_COLOURS, type Illustration } from './page.ts';
import { runTables, trialsTable } from './tables.ts';

/** A larger picture is reduced, so that a report can be sent by mail. */
const MOST_PIXELS = 1_000_000;

async function plotted(figure: Figure): Promise<Illustration> {
  const reader = new FileReader();
  reader.readAsDataURL(new Blob([(await pngOf(figure)) as BlobPart], { type: 'image/png' }));
  await new Promise((resolve) => (reader.onloadend = resolve));
  return { caption: figure.title, image: String(reader.result) };
}

/** The frame on show: as the source has it, from all channels, and from the first alone. */
async function picturesOf(run: Run, { source }: Making): Promise<Illustration[]> {
  const { layout } = run;
  const slice = { cutout: cutoutCovering(layout, wholeOf(layout), MOST_PIXELS), start: playhead.frame, frames: 1 };
  const reduced = slice.cutout.reduction > 1 ? `, shown at 1/${slice.cutout.reduction} size` : '';
  function illustration(caption: string, outcome?: { result: readonly Picture[] }): Illustration {
    if (!outcome) throw new Error(exporting.error?.message ?? 'The export was cancelled.');
    const canvas = document.createElement('canvas');
    paintUpright(canvas, outcome.result[0], layout);
    return { caption: caption + reduced, image: canvas.toDataURL() };
  }

  const original = await exporting.run('viewSource', { source: source.request, slice });
  const pictures = [illustration(layout.playback ? `Source, frame ${slice.start}` : 'Source', original)];
  for (const subset of new Set([run.present, subsetOf([1])])) {
    const psnr = formatDecibels(qualityOf(run, subset)?.framePsnr?.[slice.start] ?? NaN);
    const caption = `From channel${channelsOf(subset).length > 1 ? 's' : ''} ${subsetName(subset)}, ${psnr}`;
    pictures.push(illustration(caption, await exporting.run('viewDecoded', { files: filesOf(run, subset), slice })));
  }
  return pictures;
}

function conditionsOf(run: Run): string {
  const outages = conditions
    .outagesOf(run)
    .map((outage) => `channel ${outage.channel} out from ${describeSpan(outage)}`);
  return [linkName({ link: linkOptionsOf(conditions.link, run.channels) }), ...outages, `seed ${conditions.seed}`].join(
    ', ',
  );
}

async function reportOn(run: Run, made: Making): Promise<string> {
  const { subsets } = made.result;
  const simulations = trials.resultsFor(run);
  const figures = [
    subsetsFigure(subsets),
    ...(run.layout.playback ? [framePsnrFigure(subsets, run.channels)] : []),
    ...simulations.map((simulation) =>
      simulation.sweep ? sweepFigure(simulation.sweep) : histogramFigure(simulation),
    ),
  ];
  const trialTables = simulations
    .filter(({ sweep }) => !sweep)
    .map((simulation) => trialsTable(simulation, conditionsOf(run)));
  return pageOf({
    title: `${made.source.original.file.name}: Braid run ${made.number}`,
    tables: [...runTables(run, made), ...trialTables],
    command: commandOf(made.source, made.settings),
    colours: Object.fromEntries(REPORT_COLOURS.map((name) => [name, token(name)])),
    plots: await Promise.all(figures.map(plotted)),
    pictures: await picturesOf(run, made),
  });
}

export async function saveReport(run: Run): Promise<void> {
  if (!run.made) return;
  await messages.saving(reportOn(run, run.made).then((page) => host.saveData(`${run.name}.report.html`, page)));
}
