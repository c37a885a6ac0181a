/** The first script of the page. It sets the global `host`, over the preload's bridge where there is one. */
import * as z from 'zod';
import { browserLink } from '../browser/client.ts';
import { desktopLink } from '../desktop/client.ts';
import { createHost } from './create.ts';

// Or zod would try `eval`, which the content security policy reports as a violation.
z.config({ jitless: true });

const bridge = globalThis.braidBridge;
globalThis.host = createHost((listeners) => (bridge ? desktopLink(bridge, listeners) : browserLink(listeners)));
