/** What a chart shows, apart from how it is drawn. */
import { csvText } from '../text/csv.ts';

export interface Axis {
  readonly label: string;
  readonly unit?: string;
  readonly logarithmic?: boolean;
  /** Ticks at whole numbers only. */
  readonly whole?: boolean;
  /** Words for the values 0, 1, 2 and so on, in place of numbers. */
  readonly names?: readonly string[];
  readonly min?: number;
  readonly max?: number;
}

export interface Datum {
  readonly x: number;
  /** A value that is not finite leaves a gap. */
  readonly y: number;
  /** Another line for the hover box. */
  readonly note?: string;
}

export interface Series {
  readonly label: string;
  readonly points: readonly Datum[];
  /** By default a line. `dotted-line` marks its points too. */
  readonly kind?: 'line' | 'dotted-line' | 'points' | 'bars';
  /** A design token, such as `--channel-1`. By default the next of a sequence that starts with ink. */
  readonly colour?: string;
  readonly dashed?: boolean;
}

export interface Figure {
  /** The accessible name, the heading of the exported figure, and the name of its files. */
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
}

const COLOURS = ['--text', '--channel-5', '--channel-7', '--channel-4', '--channel-6', '--channel-3', '--channel-8'];

export function seriesColour(index: number): string {
  return COLOURS[index % COLOURS.length];
}

export function colourOf(series: Series, index: number): string {
  return series.colour ?? seriesColour(index);
}

const MARKERS = ['circle', 'rectRot', 'triangle', 'rect'] as const;

/** The shape of a series' points, so that colour is not the only cue. */
export function markerOf(index: number): (typeof MARKERS)[number] {
  return MARKERS[index % MARKERS.length];
}

export function axisTitle({ label, unit }: Axis): string {
  return unit ? `${label} (${unit})` : label;
}

/** One row for each point. */
export function csvOf({ x, y, series }: Figure): string {
  const data = series.flatMap(({ label, points }) =>
    points.map((point) => [label, x.names?.[point.x] ?? point.x, point.y]),
  );
  return csvText(['Series', axisTitle(x), axisTitle(y)], data);
}
