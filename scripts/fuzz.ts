/** `npm run fuzz [-- RUNS [SEED]]` fuzzes every parser for far longer than the tests do, from a new seed each time. */
import { randomInt } from 'node:crypto';
import { startVitest } from 'vitest/node';

const [runs = '100000', seed = String(randomInt(2 ** 31))] = process.argv.slice(2);
if (!/^[1-9]\d*$/.test(runs) || !/^\d+$/.test(seed)) {
  console.error('Give the number of runs, and optionally a seed, as whole numbers: npm run fuzz -- 100000 7');
  process.exit(1);
}

console.log(`To repeat this run: npm run fuzz -- ${runs} ${seed}`);
Object.assign(process.env, { BRAID_FUZZ_RUNS: runs, BRAID_FUZZ_SEED: seed });
const vitest = await startVitest('test', ['test/unit/fuzz/'], { watch: false, testTimeout: 0 });
await vitest.close();
