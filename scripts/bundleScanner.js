import { build } from 'esbuild';
import { inlineConstants } from './inlineConstants.js';

/**
 * Makes one file of the thread that scans large files. Finding its modules would keep it from a part of the work, and so
 * would starting the loader of ES modules.
 */
export async function bundleScanner(folder) {
  const { outputFiles } = await build({
    entryPoints: ['./src/ingest/threads/helperThread.ts'],
    outbase: 'src',
    outdir: folder,
    bundle: true,
    platform: 'node',
    target: 'es2023',
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    packages: 'external',
    // Only modules that it shakes off ask where they are.
    logOverride: { 'empty-import-meta': 'silent' },
    minifySyntax: true,
    plugins: [inlineConstants],
    write: false,
  });
  return outputFiles[0];
}
