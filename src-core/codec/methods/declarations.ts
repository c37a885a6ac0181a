/** Every method's declaration. No kernel loads, so the window may import it; `table.ts` has the methods themselves. */
import type { MethodName } from '../../format/description.ts';
import type { MethodDeclaration } from './declaration.ts';
import { joint } from './joint/declaration.ts';
import { l1 } from './l1/declaration.ts';

export const METHODS: Record<MethodName, MethodDeclaration> = { [l1.name]: l1, [joint.name]: joint };

export const METHOD_FIELDS = { ...l1.options, ...joint.options };

/** The method for each kind of goal, where the user names none. */
export const USUAL_METHOD = { bounds: l1.name, budget: joint.name };
