import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { commandFor } from '../../../src-renderer/encode/command.ts';

test('bounds and a range of frames become the flags of the command line', () => {
  const source = { input: 'clip.yuv', gray: true, size: [352, 288], start: 8, frames: 16 } as const;
  expect(commandFor(source, { psnr: [27, 31, 34], bounds: { '1+3': 31.5 }, method: 'l1', levels: 5 }, 'posix')).toBe(
    'braid encode clip.yuv -o out --psnr 27,31,34 --bound 1+3=31.5 --method l1 --levels 5 ' +
      '--gray --size 352x288 --start 8 --frames 16',
  );
});

test('a budget becomes channels, bpp and loss', () => {
  expect(
    commandFor({ input: 'C:\\My photos\\a.png' }, { budget: { channels: 2, bpp: 1, loss: [0.1, 0.2] } }, 'windows'),
  ).toBe('braid encode "C:\\My photos\\a.png" -o out --channels 2 --bpp 1 --loss "0.1,0.2"');
});

test.skipIf(process.platform === 'win32')('a shell reads an awkward name back as it was', () => {
  const name = `-Zoë's "best" $HOME 100%.png`;
  const script = `braid() { printf %s "$2"; }; ${commandFor({ input: name }, { psnr: [30] }, 'posix')}`;
  expect(execFileSync('sh', ['-c', script], { encoding: 'utf8' })).toBe(`./${name}`);
});
