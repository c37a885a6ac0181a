/** Made-up pages of text, charts and line art, as SVG. */
import type { Random } from './random.ts';

const FONTS = ['DejaVu Sans', 'DejaVu Sans Condensed', 'DejaVu Sans Mono', 'DejaVu Serif'];
const LETTERS = 'eeeeetttaaaooiiinnsshhrrddllcumwfgypbvk       ETAISR0123456789.,:()-/';

export function drawing(random: Random, side: number): string {
  const place = (): string => random.between(-20, side + 20).toFixed(random.chance(0.5) ? 0 : 2);
  const point = (): string => `${place()} ${place()}`;
  const colour = (least: number, most: number): string => {
    const grey = random.chance(0.5) ? random.between(least, most) : undefined;
    return `rgb(${[0, 0, 0].map(() => Math.round(grey ?? random.between(least, most))).join()})`;
  };
  const dark = random.chance(0.3);
  const paper = (): string => (dark ? colour(0, 70) : random.chance(0.5) ? 'white' : colour(190, 255));
  const ink = (): string => (random.chance(0.3) ? colour(0, 255) : dark ? colour(170, 255) : colour(0, 60));
  const pen = (): string => `stroke="${ink()}" stroke-width="${random.pick([1, 1, 1.5, 2, 3, 5])}"`;

  const paragraph = (): string => {
    const [size, x, y] = [
      Math.round(9 * 4 ** (random.between(0, 1) ** 2)),
      random.between(-40, side / 2),
      Number(place()),
    ];
    const lines = Array.from({ length: random.between(1, 150 / size) }, (_, line) => {
      const text = Array.from({ length: random.between(8, 60) }, () => random.pick([...LETTERS])).join('');
      return `<text x="${x}" y="${Math.round(y + 1.35 * size * line)}">${text}</text>`;
    });
    const font = `font-family="${random.pick(FONTS)}" font-size="${size}" font-weight="${random.pick([400, 400, 700])}"`;
    const backing = `<rect x="${Math.round(x) - 6}" y="${Math.round(y) - size - 3}" width="${side}" height="${Math.round(1.35 * size * lines.length) + 6}" fill="${paper()}"/>`;
    return `${backing}<g ${font} fill="${ink()}">${lines.join('')}</g>`;
  };
  const shapes = [
    () =>
      `<rect x="${place()}" y="${place()}" width="${random.between(8, 160)}" height="${random.between(8, 160)}" rx="${random.pick([0, 0, 6])}" fill="${paper()}" ${pen()}/>`,
    () =>
      `<circle cx="${place()}" cy="${place()}" r="${random.between(3, 70)}" fill="${random.chance(0.5) ? 'none' : ink()}" ${pen()}/>`,
    () => `<path d="M${point()} C${point()} ${point()} ${point()}" fill="none" ${pen()}/>`,
    () => `<path d="M${point()} H${place()} V${place()} L${point()}" fill="none" ${pen()}/>`,
  ];
  const art = Array.from({ length: random.between(0, 24) }, () => random.pick(shapes)());
  const text = Array.from({ length: random.between(0, 6) }, paragraph);
  const page = `<rect width="${side}" height="${side}" fill="${paper()}"/>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${side}" height="${side}">${page}${art.join('')}${text.join('')}</svg>`;
}
