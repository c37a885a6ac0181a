import type { MethodName } from '../../format/description.ts';
import { joint } from './joint/method.ts';
import { l1 } from './l1/method.ts';
import type { Method } from './method.ts';

export const methods: Record<MethodName, Method> = { l1, joint };
