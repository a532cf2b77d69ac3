// The tests run src/ as plain JavaScript. Otherwise each test file, process and thread would translate it again.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { bundleCommands } from '../../scripts/bundleCommands.js';
import { bundleScanner } from '../../scripts/bundleScanner.js';
import { bundleEntries } from './bundleEntries.js';

const SOURCE = fileURLToPath(new URL('../../src/', import.meta.url));

/** Beside src/ and dist/, so that `packagePath` holds there too. */
const COMPILED = fileURLToPath(new URL('../../.compiled/', import.meta.url));

let compiled;

/** A plugin that leads every import of src/ to the compiled file. */
export const compiledSource = {
  name: 'compiled-source',
  enforce: 'pre',
  configureVitest({ project }) {
    project.onTestsRerun(compile);
  },
  // The projects share one compilation.
  configResolved: () => (compiled ??= compile()),
  resolveId(specifier, importer) {
    if (!importer || !specifier.startsWith('.')) return null;
    const file = path.resolve(path.dirname(importer), specifier);
    return file.startsWith(SOURCE) ? COMPILED + file.slice(SOURCE.length) : null;
  },
};

/** Touches only what has changed, since another run of the tests may be using the folder. */
async function compile() {
  const { outputFiles } = await build({
    entryPoints: filesIn(SOURCE, '.ts'),
    outbase: SOURCE,
    outdir: COMPILED,
    target: 'es2023',
    sourcemap: 'inline',
    sourcesContent: false,
    write: false,
  });
  const modules = new Map(outputFiles.map((output) => [output.path, output.text]));
  // esbuild finds no library from a folder that does not exist.
  for (const file of modules.keys()) mkdirSync(path.dirname(file), { recursive: true });
  const [entries, ...bundles] = await Promise.all([
    bundleEntries(COMPILED, modules),
    bundleCommands(COMPILED),
    bundleScanner(COMPILED),
  ]);
  for (const [file, text] of new Map([...modules, ...entries, ...bundles.map((it) => [it.path, it.text])])) {
    if (existsSync(file) && readFileSync(file, 'utf8') === text) continue;
    writeFileSync(file, text);
    if (file.endsWith('.cjs')) {
      for (const cache of filesIn(COMPILED, '.cache')) if (cache.startsWith(file)) rmSync(cache, { force: true });
    }
  }
  for (const file of filesIn(COMPILED, '.js')) if (!modules.has(file)) rmSync(file);
}

function filesIn(folder, extension) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(extension));
  return names.map((name) => path.join(folder, name));
}
