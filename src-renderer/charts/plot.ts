/** Figures in the terms of Chart.js. */
import {
  BarController,
  BarElement,
  Chart,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Title,
  Tooltip,
  type ChartConfiguration,
  type ChartDataset,
  type ScaleOptions,
  type Tick,
} from 'chart.js';
import { token } from '../styles/theme.ts';
import { tidy } from '../text/numbers.ts';
import { axisTitle, colourOf, markerOf, type Axis, type Datum, type Figure, type Series } from './figure.ts';

Chart.register(BarController, BarElement, LineController, LineElement, PointElement);
Chart.register(LinearScale, LogarithmicScale, Legend, Title, Tooltip);
Chart.defaults.font.size = 11;

export type Plot = Chart<'line' | 'bar', Datum[]>;
type Configuration = ChartConfiguration<'line' | 'bar', Datum[]>;
type Scale = ScaleOptions<'linear'>;

const EXPORTED = { width: 800, height: 480, density: 2 };

/** A value with its unit, to four figures. */
export function reading(value: number, { label, unit, whole, names }: Axis): string {
  if (names) return `${label} ${names[value]}`;
  return `${label} ${whole ? value : tidy(value, 4)}${unit === '%' ? '%' : unit ? ` ${unit}` : ''}`;
}

/** Of a logarithmic axis: the powers of ten or, where those are few, their round multiples too. */
function roundTicks(ticks: Tick[]): Tick[] {
  const leading = (digits: number[]): Tick[] =>
    ticks.filter(({ value }) => digits.some((digit) => Number.isInteger(tidy(Math.log10(tidy(value / digit))))));
  const choices = [[1], [1, 2, 5], [1, 2, 3, 4, 5, 6, 7, 8, 9]].map(leading);
  return choices.find((some) => some.length > 2) ?? ticks;
}

/** An axis that ends with its data gets a last tick out of step, which may crowd the one before. */
function evenTicks(ticks: Tick[]): Tick[] {
  const [third, second, last] = ticks.slice(-3).map(({ value }) => value);
  return last - second < 0.6 * (second - third) ? ticks.slice(0, -1) : ticks;
}

function scaleOf(axis: Axis, compact: boolean): Scale {
  const color = token('--text-soft');
  return {
    type: axis.logarithmic ? 'logarithmic' : 'linear',
    min: axis.min,
    max: axis.max,
    title: { display: !compact, text: axisTitle(axis), color, padding: 2 },
    grid: { color: token('--line'), tickLength: 4, offset: false, drawOnChartArea: !axis.names },
    border: { display: false },
    ticks: {
      color,
      maxRotation: 0,
      autoSkipPadding: 8,
      maxTicksLimit: axis.logarithmic || axis.names ? undefined : 9,
      stepSize: axis.names && 1,
      precision: axis.whole ? 0 : undefined,
      callback: (value: number | string) =>
        axis.names ? (axis.names[Number(value)] ?? '') : String(tidy(Number(value))),
    },
    afterBuildTicks(scale: { ticks: Tick[] }): void {
      scale.ticks = axis.logarithmic ? roundTicks(scale.ticks) : evenTicks(scale.ticks);
    },
  } as Scale;
}

function datasetOf(series: Series, index: number): ChartDataset<'line' | 'bar', Datum[]> {
  const { label, points, kind = 'line', dashed } = series;
  const colour = token(colourOf(series, index));
  const common = {
    label,
    data: points.map(({ x, y, note }) => ({ x, y: Number.isFinite(y) ? y : NaN, note })),
    backgroundColor: colour,
    borderColor: colour,
  };
  if (kind === 'bars') return { ...common, type: 'bar', borderRadius: 2, categoryPercentage: 1, grouped: false };
  const marked = kind === 'points' || kind === 'dotted-line' || points.length === 1;
  return {
    ...common,
    type: 'line',
    showLine: kind !== 'points',
    borderWidth: dashed ? 1.25 : 1.75,
    borderDash: dashed ? [5, 4] : [],
    borderJoinStyle: 'round',
    pointStyle: marked ? markerOf(index) : 'circle',
    pointRadius: kind === 'points' ? 5 : marked ? 3.5 : 0,
    pointHoverRadius: marked ? 6.5 : 4,
    clip: 8,
  };
}

/** Reactive: it follows the theme. */
export function configurationOf(
  { x, y, series }: Figure,
  compact = false,
): Configuration & Required<Pick<Configuration, 'options'>> {
  Chart.defaults.font.family = token('--font');
  const plainLines = series.every(({ kind = 'line' }) => kind === 'line');
  const bars = series.some(({ kind }) => kind === 'bars');
  return {
    type: 'line',
    data: { datasets: series.map(datasetOf) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      layout: { padding: { top: 4, right: 6 } },
      interaction: { mode: 'nearest', intersect: false, axis: 'xy' },
      scales: {
        x: { ...scaleOf(x, compact), bounds: plainLines ? 'data' : 'ticks', offset: bars },
        y: { ...scaleOf(y, compact), beginAtZero: bars, grace: plainLines || bars || y.logarithmic ? 0 : '5%' },
      },
      plugins: {
        legend: { display: false },
        tooltip: {
          backgroundColor: token('--accent'),
          titleColor: token('--on-accent'),
          bodyColor: token('--on-accent'),
          displayColors: false,
          padding: 8,
          filter: (_, index) => index === 0,
          callbacks: {
            title: (items) => items[0]?.dataset.label ?? '',
            label({ raw }) {
              const datum = raw as Datum;
              return [reading(datum.y, y), reading(datum.x, x), ...(datum.note ? [datum.note] : [])];
            },
          },
        },
      },
    },
  };
}

/** The figure as a PNG of a fixed size, with its title and legend. */
export async function pngOf(figure: Figure): Promise<Uint8Array> {
  const { width, height, density } = EXPORTED;
  const canvas = new OffscreenCanvas(width, height);
  const configuration = configurationOf(figure);
  const color = token('--text');
  Object.assign(configuration.options, { responsive: false, devicePixelRatio: density, layout: { padding: 20 } });
  configuration.options.plugins = {
    title: { display: true, text: figure.title, color, font: { size: 14 } },
    legend: {
      display: figure.series.length > 1,
      labels: { color, usePointStyle: true, boxHeight: 7 },
    },
  };
  const paper = {
    id: 'paper',
    beforeDraw({ ctx }: Pick<Plot, 'ctx'>): void {
      ctx.fillStyle = token('--panel');
      ctx.fillRect(0, 0, width, height);
    },
  };
  const plot = new Chart(canvas as unknown as HTMLCanvasElement, { ...configuration, plugins: [paper] });
  const png = await canvas.convertToBlob();
  plot.destroy();
  return new Uint8Array(await png.arrayBuffer());
}
