/** Output whose length is not known beforehand, as from a receiver. */
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { DEFAULT_PLAYBACK } from '../../../src-main/media/readers.ts';
import { checkPicturesOutput, writePictures } from '../../../src-main/media/write/pictures.ts';
import { start } from '../../support/command.ts';
import { PACKAGED, temporaryFolder, videoStreamOf } from '../../support/media.ts';

const at = temporaryFolder();
const frame = { width: 16, height: 16, colour: 'grey', samples: new Uint8Array(256) } as const;
const live = { shape: frame, playback: DEFAULT_PLAYBACK, frames: [frame, frame], first: 0 };

it('numbers frames as they come, and replaces none unasked', async () => {
  await writePictures(at('new', 'f.pgm'), live, {}, () => undefined);
  expect(readdirSync(at('new'))).toEqual(['f-0001.pgm', 'f-0002.pgm']);
  expect(() => checkPicturesOutput(at('new', 'f.pgm'))).toThrow(/f-0001.pgm already exists/);
  expect(() => checkPicturesOutput(at('f.doc'))).toThrow(/what format/);

  writeFileSync(at('new', 'g2.pgm'), 'old');
  await expect(writePictures(at('new', 'g%d.pgm'), live, {}, () => undefined)).rejects.toThrow(/g2.pgm already exists/);
  expect(readdirSync(at('new'))).toHaveLength(3);
});

it.skipIf(process.platform === 'win32')(
  'finishes an MP4 at a Ctrl-C that goes to the whole process group',
  async () => {
    const program = `
    import { finishOnInterrupt } from './src-main/media/cleanup.ts';
    import { writePictures } from './src-main/media/write/pictures.ts';
    const frame = { ...${JSON.stringify(frame)}, samples: new Uint8Array(256) };
    async function* frames() {
      yield frame;
      await new Promise((finish) => (finishOnInterrupt(finish), console.log('waiting')));
      yield frame;
    }
    await writePictures(process.argv[1], { ...${JSON.stringify(live)}, frames: frames() }, {}, console.warn);`;
    const line = ['--import', 'tsx', '--input-type=module', '-e', program, at('live.mp4')];
    const { child, ended } = start(process.execPath, line, { env: PACKAGED, detached: true });
    await Promise.race([once(child.stdout, 'data'), ended]);
    process.kill(-child.pid, 'SIGINT');
    expect(await ended).toMatchObject({ code: 0, stderr: '' });
    expect(videoStreamOf(at('live.mp4')).nb_read_frames).toBe('2');
  },
);
