/** `npx tsx scripts/assets.ts` makes again what assets/ derives from its originals. It needs `ffmpeg` with x264. */
import { execFileSync } from 'node:child_process';
import sharp from 'sharp';

const SAMPLES = 'assets/samples';
const ffmpeg = (...args: string[]): Buffer => execFileSync('ffmpeg', ['-v', 'error', '-y', ...args]);

/**
 * Two seconds of the astronaut, in a round frame, drifting against a camera that pans over the coffee. It is composed
 * at four times its size, so that both move by fractions of a pixel.
 */
function makeClip(): void {
  const graph = [
    "[0]scale=2400:1600:flags=lanczos,crop=1920:1280:'40+8.5*n':'250-3.5*n'[table]",
    "[1]crop=300:300:70:10,scale=600:600:flags=lanczos,format=rgba,geq=r='r(X,Y)':g='g(X,Y)':b='b(X,Y)':a='255*lt(hypot(X-300,Y-300),298)'[face]",
    "[table][face]overlay='1260-19*n':'340+220*sin(n/9)':format=rgb,scale=480:320:flags=area:out_color_matrix=bt709,format=yuv420p",
  ];
  const still = (name: string): string[] => ['-loop', '1', '-framerate', '24', '-i', `${SAMPLES}/${name}`];
  const coding = '-frames:v 48 -c:v libx264 -crf 17 -preset veryslow -colorspace bt709 -color_range tv -bitexact';
  ffmpeg(
    ...still('coffee.png'),
    ...still('astronaut.png'),
    '-filter_complex',
    graph.join(';'),
    ...coding.split(' '),
    `${SAMPLES}/fly-by.mp4`,
  );
}

makeClip();
for (const name of ['astronaut.png', 'coffee.png', 'fly-by.mp4']) {
  const first = ffmpeg('-i', `${SAMPLES}/${name}`, ...'-frames:v 1 -c:v png -f image2pipe -'.split(' '));
  await sharp(first)
    .resize(384, 384, { fit: 'inside' })
    .webp({ quality: 80 })
    .toFile(`${SAMPLES}/thumbnails/${name}.webp`);
}
await sharp('assets/icon.svg', { density: 144 }).png().toFile('assets/icon.png');
