/** What quality arrives over lossy links, beside AV1 with an erasure code and beside copies; and what that costs. */
import { hasShared, sharedPath } from '../support/shared.ts';
import { againstCopies } from './loss/copies.ts';
import { priceOfLoss, timeTaken } from './loss/costs.ts';
import { againstAv1 } from './loss/links.ts';
import { open } from './loss/material.ts';
import { givenClips, givenImages } from './support/material.ts';
import { hasProgram } from './support/programs.ts';

const standard = (...names: string[]) =>
  hasShared('the loss benchmark') ? names.map((name) => ({ name, path: sharedPath(`data/${name}`) })) : [];

const images = await Promise.all(
  (givenImages() ?? standard('kodim03.png', 'kodim05.png', 'kodim19.png', 'kodim23.png')).map(open),
);
const clips = await Promise.all((givenClips() ?? standard('foreman.y4m')).map(open));

if (images.length > 0) {
  if (hasProgram('avifenc')) await againstAv1('Images, beside AVIF', images, ['normal', 'best']);
  for (const model of ['packet', 'erasure']) await againstCopies('Images', images.slice(0, 2), model);
}
if (clips.length > 0) {
  if (hasProgram('SvtAv1EncApp')) await againstAv1('Clips, beside SVT-AV1', clips, ['normal']);
  await againstCopies('Clips', clips, 'packet');
  await priceOfLoss(clips);
}
if (images.length + clips.length > 0) await timeTaken([...images.slice(0, 1), ...clips.slice(0, 1)]);
