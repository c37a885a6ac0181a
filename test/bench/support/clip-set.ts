import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { makeClip, movingCamera } from './clips.ts';
import { screenRecording } from './screen.ts';

export const FOREMAN = sharedPath('data/foreman.y4m');
const IMAGEIO = '/usr/lib/python3/dist-packages/imageio/resources/images';

const beginningOf = (path: string, name: string, frames = 32) =>
  makeClip(`${name}.y4m`, '-i', path, '-frames:v', String(frames), '-vf', 'crop=trunc(iw/2)*2:trunc(ih/2)*2');

/** The given clips, or else the standard ones that can be had, as Y4M files, each with a side and a central bound. */
export async function benchmarkClips(given: { name: string; path: string }[] | undefined) {
  if (given)
    return given.map(({ name, path }, i) => ({ name, path: beginningOf(path, `given${i}`), bounds: [33, 37] }));
  const clips = [];
  if (hasShared('Foreman and the simulated camera')) {
    clips.push(
      { name: 'Foreman', path: FOREMAN, bounds: [31, 36] },
      { name: 'Pan and zoom', path: makeClip('camera.y4m', ...movingCamera(352, 240, 32)), bounds: [27, 32] },
    );
  }
  if (existsSync(IMAGEIO)) {
    clips.push(
      { name: 'Hand-held', path: beginningOf(join(IMAGEIO, 'realshort.mp4'), 'hand'), bounds: [31, 36] },
      { name: 'Cockatoo', path: beginningOf(join(IMAGEIO, 'cockatoo.mp4'), 'cockatoo', 16), bounds: [33, 37] },
    );
  } else console.warn('Skipping two clips: python3-imageio is not installed.');
  return [...clips, { name: 'Screen', path: await screenRecording(), bounds: [33, 37] }];
}
