/** A made screen recording: a page of text is typed into, then scrolled, while a pointer drags a window over it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { makeClip } from './clips.ts';
import { folder } from './pictures.ts';

const [WIDTH, HEIGHT, FRAMES, LINE] = [640, 360, 32, 16];
const TEXT = readFileSync(new URL('../../../licences/Apache-2.0.txt', import.meta.url), 'utf8')
  .split('\n')
  .slice(8, 60)
  .map((line) => line.trim().replace(/[<&]/g, ''));
const TYPED = 'Any subset of them decodes.';

const box = (x: number, y: number, width: number, height: number, fill: string) =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${fill}"/>`;
const label = (x: number, y: number, text: string, fill = '#222', font = 'DejaVu Sans') =>
  `<text x="${x}" y="${y}" font-family="${font}" font-size="12" fill="${fill}">${text}</text>`;

function screenAt(time: number) {
  const scroll = Math.round(70 - 70 * Math.cos((Math.PI * Math.min(Math.max(time - 9, 0), 12)) / 12));
  const lines = TEXT.map((line, row) => (row === 2 ? TYPED.slice(0, time) : line)).map((line, row) =>
    label(112, 44 + LINE * row - scroll, line, row % 7 === 2 ? '#a31515' : '#222', 'DejaVu Sans Mono'),
  );
  const drag = Math.max(time - 22, 0);
  const [x, y] = [430 - 13 * drag, 220 - 6 * drag];
  const bars = [30, 52, 41, 66, 58, 73].map((size, i) => box(x + 16 + 26 * i, y + 108 - size, 18, size, '#3a9d5d'));
  const [pointerX, pointerY] = [x + 90 - 9 * Math.max(20 - time, 0), y + 8 - 4 * Math.max(20 - time, 0)];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}">
    ${box(0, 0, WIDTH, HEIGHT, '#fff')}${lines.join('')}${box(632, 30 + (scroll >> 1), 6, 120, '#bbb')}
    ${box(0, 0, 102, HEIGHT, '#e9ebef')}
    ${['Licence', 'Notice', 'Samples', 'Sources', 'Tests'].map((name, row) => label(12, 50 + 22 * row, name)).join('')}
    ${box(0, 0, WIDTH, 24, '#2d3340')}${label(12, 16, 'File · Edit · View · Help', '#eee')}
    ${box(x - 1, y - 1, 182, 122, '#667')}${box(x, y, 180, 120, '#f6f6f2')}${box(x, y, 180, 22, '#2f6fd0')}
    ${label(x + 8, y + 15, 'Packets received', '#fff')}${bars.join('')}
    <path d="M${pointerX} ${pointerY}v16l4-4l3 7l3-1l-3-7h5z" stroke="#fff"/></svg>`;
}

export async function screenRecording() {
  for (let time = 0; time < FRAMES; time++)
    await sharp(Buffer.from(screenAt(time))).toFile(join(folder, `screen${time}.png`));
  return makeClip('screen.y4m', '-i', join(folder, 'screen%d.png'));
}
