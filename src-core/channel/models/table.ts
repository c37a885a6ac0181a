import { burst } from './burst.ts';
import { erasure } from './erasure.ts';
import { outage } from './outage.ts';
import { packet } from './packet.ts';
import { trace } from './trace.ts';

/** Every loss model, by the name that settings, the command line and the window know it by. */
export const LOSS_MODELS = { erasure, packet, burst, outage, trace };

export type LossModelName = keyof typeof LOSS_MODELS;

export const LOSS_MODEL_NAMES = Object.keys(LOSS_MODELS) as LossModelName[];
