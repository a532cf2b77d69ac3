#!/usr/bin/env node
import { loadBundle } from './loadBundle.js';

/** These need no service, which the bundle leaves out. */
const BUNDLED_COMMANDS = ['solve', 'draw', 'estimate', 'inspect', 'verify'];
const SMALL_FILE_BYTES = 200_000;

const args = process.argv.slice(2);
const bundle = BUNDLED_COMMANDS.includes(args[0]) ? loadBundle() : null;
const { run } = bundle?.program ?? (await import('./program.js'));
if (bundle) optimizeLater(isSmallFile(args.at(1) ?? ''));
await run(args);

function isSmallFile(path: string): boolean {
  const { existsSync, statSync } = process.getBuiltinModule('node:fs');
  return existsSync(path) && statSync(path).size < SMALL_FILE_BYTES;
}

/**
 * In a short process, Node 20 spends longer on optimizing lukewarm code than on running it, and a loop over a million
 * rows crawls on while it waits its turn at the compiler. Later versions lack the first flag.
 */
function optimizeLater(isSmall: boolean): void {
  if (!process.version.startsWith('v20.')) return;
  const flags = isSmall
    ? '--interrupt-budget=1500000 --no-baseline-batch-compilation'
    : '--interrupt-budget=500000 --no-concurrent-osr';
  process.getBuiltinModule('node:v8').setFlagsFromString(flags);
}
