#!/usr/bin/env node
/**
 * The `braid` command. Parsing the whole program takes longer than a small job does, so it is compiled from the cache that
 * the build left beside it. V8 ignores a cache from another of its versions.
 */
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { compileProgram, PROGRAM_FILES } from './program-script.ts';

const [source, cache] = PROGRAM_FILES.map((name) => fileURLToPath(new URL(name, import.meta.url)));
const script = compileProgram(source, existsSync(cache) ? readFileSync(cache) : undefined);
// The work is in the kernels. Left alone, this V8 spends a tenth of a short run on optimising the code that calls them.
if (process.versions.v8.startsWith('11.')) setFlagsFromString('--interrupt-budget=1000000');
script.runInThisContext()(createRequire(source), source, dirname(source));
