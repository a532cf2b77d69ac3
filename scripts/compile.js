// Compiles src/ into an empty dist/, so that no file of an earlier build is packed.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { bundleCommands } from './bundleCommands.js';
import { bundleScanner } from './bundleScanner.js';

rmSync('dist', { recursive: true, force: true });
// Checking the types is left to `npm run check`, so that an install need not wait for it.
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--noCheck'], { stdio: 'inherit' });
chmodSync('dist/cli/main.js', 0o755);

for (const { path, text } of [await bundleScanner('dist'), await bundleCommands('dist')]) writeFileSync(path, text);
execFileSync(process.execPath, ['scripts/cacheBundle.js'], { stdio: 'pipe' });
