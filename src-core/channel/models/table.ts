import { burst } from './burst.ts';
import { erasure } from './erasure.ts';
import { outage } from './outage.ts';
import { packet } from './packet.ts';
import { trace } from './trace.ts';
import { variable } from './variable.ts';

/** Every loss model, by the name that settings, the command line and the window know it by. Protected files store the index, so new entries go at the end. */
export const LOSS_MODELS = { erasure, packet, burst, outage, variable, trace };

export type LossModelName = keyof typeof LOSS_MODELS;

export const LOSS_MODEL_NAMES = Object.keys(LOSS_MODELS) as LossModelName[];
