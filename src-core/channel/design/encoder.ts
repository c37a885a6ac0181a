import { planEncode } from '../../codec/encode/plan.ts';
import type { Storage } from '../../codec/encode/storage.ts';
import type { ProgressListener } from '../../codec/results.ts';
import { parseEncodeOptions as parseCodecOptions } from '../../codec/settings.ts';
import { BoundsDesigner } from './bounds-designer.ts';
import { BudgetDesigner } from './budget-designer.ts';
import { Budget, type Subject } from './budget.ts';
import type { Designer } from './designer.ts';
import { Link } from './link.ts';
import { PlainEncoder } from './plain-encoder.ts';
import { ProtectedEncoder } from './protected-encoder.ts';
import { channelCountOf, codecOptionsOf, needsProtection, USUAL_CONFIDENCE, type EncodeSettings } from './settings.ts';
import type { GroupEncoder } from './source.ts';

export function designerFor(
  subject: Subject,
  settings: EncodeSettings,
  link: Link,
  mode: 'careful' | 'live',
): Designer {
  if (settings.budget) return new BudgetDesigner(subject, settings, mode);
  const plan = planEncode(subject, subject.playback, parseCodecOptions(codecOptionsOf(settings, [])));
  return new BoundsDesigner(plan, link, settings.confidence ?? USUAL_CONFIDENCE);
}

/** The encoder that these settings ask for. */
export function encoderFor<File extends { readonly length: number }>(
  subject: Subject,
  settings: EncodeSettings,
  storage: Storage<File>,
  onProgress?: ProgressListener,
): GroupEncoder<File> {
  if (!settings.link || !needsProtection(settings)) return new PlainEncoder(subject, settings, storage, onProgress);
  const link = new Link(settings.link, channelCountOf(settings));
  const budget = settings.budget && new Budget(settings.budget, subject);
  return new ProtectedEncoder(
    subject,
    link,
    designerFor(subject, settings, link, 'careful'),
    budget,
    storage,
    onProgress,
  );
}
