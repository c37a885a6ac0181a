import { expect, test } from 'vitest';
import { distinctStems } from '../../../src-renderer/encode/batch/names.ts';

test('the files of a batch never share a name, whatever the case', () => {
  const names = ['a.png', 'A.jpg', 'a-2.png', 'b.tar.gif', '.png', 'a.tif'];
  expect(distinctStems(names)).toEqual(['a', 'A-3', 'a-2', 'b.tar', '.png', 'a-4']);
});
