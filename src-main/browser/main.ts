/** The entry of the browser host. `BRAID_PORT` fixes its port, for forwarding it from another machine. */
import { Preferences } from '../host/preferences.ts';
import { makeScratch } from '../host/scratch.ts';
import { JobPool } from '../jobs/runtime/pool.ts';
import { childProcessLauncher } from './launcher.ts';
import { serveBrowser } from './server.ts';

const scratch = makeScratch();
const pool = new JobPool(childProcessLauncher());
process.on('exit', () => {
  pool.close();
  scratch.remove();
});
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());

serveBrowser({ pool, preferences: new Preferences(), scratch: scratch.path }, Number(process.env.BRAID_PORT ?? 0)).then(
  ({ url }) =>
    console.log(`Braid is running. Open this address in a browser, and press Ctrl-C here to stop:\n\n  ${url}\n`),
  (error: Error) => {
    console.error(`Braid cannot serve its window: ${error.message}`);
    process.exit(1);
  },
);
