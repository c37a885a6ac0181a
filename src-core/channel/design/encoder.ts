import { planEncode } from '../../codec/encode/plan.ts';
import type { ProgressListener } from '../../codec/results.ts';
import { parseEncodeOptions as parseCodecOptions } from '../../codec/settings.ts';
import { BoundsDesigner } from './bounds-designer.ts';
import { BudgetDesigner } from './budget-designer.ts';
import { Budget, type Subject } from './budget.ts';
import { Link } from './link.ts';
import { PlainEncoder } from './plain-encoder.ts';
import { ProtectedEncoder } from './protected-encoder.ts';
import { channelCountOf, codecOptionsOf, needsProtection, USUAL_CONFIDENCE, type EncodeSettings } from './settings.ts';
import type { GroupEncoder } from './source.ts';

/** The encoder that these settings ask for. */
export function encoderFor(subject: Subject, settings: EncodeSettings, onProgress?: ProgressListener): GroupEncoder {
  if (!settings.link || !needsProtection(settings)) return new PlainEncoder(subject, settings, onProgress);
  const link = new Link(settings.link, channelCountOf(settings));
  const designer = settings.budget
    ? new BudgetDesigner(subject, settings, new Budget(settings.budget, subject), link)
    : new BoundsDesigner(
        planEncode(subject, subject.playback, parseCodecOptions(codecOptionsOf(settings, []))),
        link,
        settings.confidence ?? USUAL_CONFIDENCE,
      );
  return new ProtectedEncoder(subject, link, designer, onProgress);
}
