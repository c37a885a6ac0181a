import { expect, test } from 'vitest';
import { recalledDraft, settingsOf } from '../../../src-renderer/encode/draft.ts';
import saved from './preferences.json' with { type: 'json' };

const recalled = (stored, kind) => settingsOf(recalledDraft(stored, kind), kind);

test('the bounds that release 1’s window saved for images still stand', () => {
  expect(recalled(saved['page.encodeImage'], 'image')).toMatchObject({
    ...{ psnr: [27, 31, 33], bounds: { '1+3': 31.5 } },
    ...{ method: 'l1', dictionaries: ['sym8', 'cdf97@3:3', 'dct'], levels: 4, weights: [1.5, 1, 1] },
    ...{ solver: 'dual', schedule: 'restart', reweights: 2, p: 0.5, tolerance: 0.01 },
  });
});

test('the budget that release 1’s window saved for clips still stands', () => {
  expect(recalled(saved['page.encodeClip'], 'clip')).toMatchObject({
    budget: { channels: 2, bpp: 0.4, loss: [0.05, 0.2] },
    ...{ method: 'joint', group: 8, motion: 'off' },
  });
});
