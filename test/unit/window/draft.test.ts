import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeSchema, parseEncodeOptions } from '../../../src-core/channel/design/settings.ts';
import {
  draftFor,
  recalledDraft,
  settingsOf,
  withBound,
  withChannels,
  type Draft,
} from '../../../src-renderer/encode/draft.ts';
import { USUAL_LINK } from '../../../src-renderer/encode/link.ts';
import { firstDraft, PRESETS } from '../../../src-renderer/encode/presets.ts';

const busy: Draft = {
  ...firstDraft('image'),
  psnr: [27, 31, 34],
  bounds: { '1+3': 31.5, '2': 28 },
  amounts: [1000, 2000, 3000],
  link: { ...USUAL_LINK, model: 'burst', loss: [0.1, 0.2, 0.3], down: [0, 0, 0.5] },
  method: 'l1',
  dictionaries: ['sym4', 'sym8', 'cdf97'],
  weights: [1.5, 1.4, 1],
  solver: 'upn',
  group: 8,
};

test('the window starts on the joint method', () => {
  expect(settingsOf(firstDraft('image'), 'image')).toEqual({ psnr: [30, 34], method: 'joint' });
});

test('settings stay valid through any changes of the number of channels', () => {
  const counts = fc.array(fc.integer({ min: 1, max: 8 }), { minLength: 1, maxLength: 6 });
  const property = fc.property(counts, fc.constantFrom('bounds', 'budget'), fc.boolean(), (changes, goal, protect) => {
    const draft = changes.reduce(withChannels, { ...busy, goal, protect });
    expect(encodeSchema.safeParse(settingsOf(draft, 'clip')).error).toBeUndefined();
    expect(draft.psnr).toHaveLength(changes.at(-1) ?? 0);
    expect(draft.psnr.at(-1)).toBe(34);
    expect(draft.psnr).toEqual([...draft.psnr].sort((a, b) => a - b));
  });
  fc.assert(property, { seed: 1 });
});

test('fewer channels keep what was set for those that stay', () => {
  expect(withChannels(busy, 2)).toMatchObject({ psnr: [27, 34], dictionaries: ['sym4', 'sym8'], weights: [1.5, 1.4] });
  expect(withChannels(busy, 2).bounds).toEqual({ '2': 28 });
});

test('a bound pushes the others out of its way', () => {
  expect(withBound([27, 31, 34], 0, 32)).toEqual([32, 32, 34]);
  expect(withBound([27, 31, 34], 2, 26)).toEqual([26, 26, 26]);
});

test('what does not apply is left out of the settings', () => {
  expect(settingsOf({ ...busy, goal: 'budget' }, 'image')).toEqual({
    budget: { channels: 3, bytes: [1000, 2000, 3000] },
    link: { model: 'burst', loss: [0.1, 0.2, 0.3], down: [0, 0, 0.5] },
    method: 'joint',
    dictionaries: busy.dictionaries,
  });
});

test.each(PRESETS)('the preset $name replaces all that was set before', ({ settings }) => {
  const taken = settingsOf(draftFor(settings('clip'), busy), 'clip');
  expect(parseEncodeOptions(taken)).toEqual(parseEncodeOptions(settings('clip')));
});

test('remembered settings come back, unless they are damaged', () => {
  expect(recalledDraft(JSON.parse(JSON.stringify(busy)), 'clip')).toEqual(busy);
  for (const stored of [undefined, 'text', { ...busy, psnr: [30, 900, 34] }, { ...busy, weights: [1] }]) {
    expect(recalledDraft(stored, 'clip')).toBeUndefined();
  }
});

test('a remembered link keeps its model when its trace is gone', () => {
  const link = { ...busy.link, model: 'trace', trace: { file: { handle: 'of an earlier launch' } } };
  expect(recalledDraft({ ...busy, protect: true, link }, 'clip')?.link).toEqual({ ...busy.link, model: 'trace' });
});
