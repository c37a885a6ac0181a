import { l1 } from './l1.ts';
import type { Method } from './method.ts';

export const methods: Record<'l1', Method> = { l1 };
