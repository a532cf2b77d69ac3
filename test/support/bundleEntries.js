import { createHash } from 'node:crypto';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

/** The modules that processes and threads start from, each with its export and the libraries that stay outside. */
const ENTRIES = {
  // These find files of their own by their place, or are too large to be read by a process that may not need them.
  'cli/program.js': { exported: 'run', external: ['piscina', 'pino', 'pg-native', '*.wasm-base64.mjs'] },
  'jobs/threadEntry.js': { exported: 'default', wrapper: 'dozeWhenEndless', packages: 'external' },
  'jobs/helperThread.js': { exported: 'default', packages: 'external' },
};

const importOf = (name) => `import { ${name} } from ${JSON.stringify(new URL(`${name}.js`, import.meta.url))};`;

/**
 * The tests start hundreds of processes and threads, which would spend two thirds of their start on finding modules.
 * So each entry in `folder` becomes one file. What a test imports itself stays a module, as it is shipped.
 */
export async function bundleEntries(folder, modules) {
  const inMemory = {
    name: 'in-memory',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /\.js$/ }, ({ path: name, resolveDir }) => {
        const file = path.resolve(resolveDir, name);
        return modules.has(file) ? { path: file } : undefined;
      });
      onLoad({ filter: /\.js$/ }, ({ path: file }) => {
        const contents = modules.get(file)?.replaceAll('import.meta.url', JSON.stringify(pathToFileURL(file)));
        return contents === undefined ? undefined : { contents };
      });
    },
  };
  const bundles = Object.entries(ENTRIES).map(async ([name, { exported, wrapper, ...options }]) => {
    const entry = path.join(folder, name);
    const { outputFiles } = await build({
      entryPoints: [entry],
      outfile: entry.replace(/js$/, 'cjs'),
      bundle: true,
      platform: 'node',
      banner: { js: '(function (module, require, importModule) {' },
      footer: { js: '})' },
      plugins: [inMemory],
      write: false,
      ...options,
    });
    const file = outputFiles[0].path;
    // A script that V8 may load as compiled code cannot import.
    const text = outputFiles[0].text.replaceAll(/(?<![.\w])import\(/g, 'importModule(');
    const digest = createHash('sha1').update(text).digest('hex');
    const loader = `${importOf('loadCompiled')} ${wrapper ? importOf(wrapper) : ''}
      const entry = ${wrapper ?? ''}(loadCompiled(${JSON.stringify(file)}, '${digest}').${exported});
      export { entry as ${exported} };`;
    return [
      [file, text],
      [entry, loader],
    ];
  });
  return (await Promise.all(bundles)).flat();
}
