/** Line plots for the benchmarks' pages. They are written to out/benchmarks, from where they are copied beside the pages. */
import { mkdirSync, writeFileSync } from 'node:fs';

const [WIDTH, HEIGHT] = [640, 360];
const FRAME = { left: 56, right: 430, top: 16, bottom: 312 };
/** Okabe and Ito's colours, which tell apart with any kind of colour blindness. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
/** A line with no more points than this has them marked. */
const MOST_DOTS = 3;

function axisOf(values: number[], from: number, to: number) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const rough = (most - least || 1) / 6;
  const step = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(rough))).find((own) => own >= rough);
  const [first, last] = [Math.floor(least / step), Math.ceil(most / step)];
  const ticks = Array.from({ length: last - first + 1 }, (_, index) => Number(((first + index) * step).toPrecision(6)));
  return {
    ticks,
    at: (value: number) => (from + ((to - from) * (value / step - first)) / (last - first || 1)).toFixed(1),
  };
}

/** `lines` has points, as x and y, by the name that the legend shows. */
export function plot(name: string, [xTitle, yTitle]: string[], lines: Record<string, number[][]>) {
  const points = Object.values(lines).flat();
  const x = axisOf(
    points.map(([own]) => own),
    FRAME.left,
    FRAME.right,
  );
  const y = axisOf(
    points.map(([, own]) => own),
    FRAME.bottom,
    FRAME.top,
  );
  const text = (left, top, words, anchor = 'middle') =>
    `<text x="${left}" y="${top}" text-anchor="${anchor}">${words}</text>`;
  const parts = [
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    ...x.ticks.map(
      (tick) =>
        `<path d="M${x.at(tick)} ${FRAME.top}V${FRAME.bottom}" stroke="#e4e4e4"/>${text(x.at(tick), FRAME.bottom + 18, tick)}`,
    ),
    ...y.ticks.map(
      (tick) =>
        `<path d="M${FRAME.left} ${y.at(tick)}H${FRAME.right}" stroke="#e4e4e4"/>${text(FRAME.left - 8, Number(y.at(tick)) + 4, tick, 'end')}`,
    ),
    text((FRAME.left + FRAME.right) / 2, HEIGHT - 8, xTitle),
    `<g transform="rotate(-90)">${text(-(FRAME.top + FRAME.bottom) / 2, 16, yTitle)}</g>`,
    ...Object.entries(lines).map(([label, own], index) => {
      const [path, top] = [own.map(([a, b]) => `${x.at(a)} ${y.at(b)}`).join('L'), FRAME.top + 14 + 22 * index];
      const style = `fill="none" stroke="${COLOURS[index % COLOURS.length]}" stroke-width="2"`;
      const dots =
        own.length > MOST_DOTS ? [] : own.map(([a, b]) => `<circle cx="${x.at(a)}" cy="${y.at(b)}" r="3" ${style}/>`);
      return `${dots.join('')}<path d="M${path}M${FRAME.right + 14} ${top - 4}h18" ${style}/>${text(FRAME.right + 38, top, label, 'start')}`;
    }),
  ];
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" font-family="sans-serif" font-size="12" fill="#222">`;
  mkdirSync('out/benchmarks', { recursive: true });
  writeFileSync(`out/benchmarks/${name}.svg`, `${svg}\n${parts.join('\n')}\n</svg>\n`);
}
