import { fileURLToPath } from 'node:url';

/** The path of a file that ships with the package, the same whether this code runs from src/ or from dist/. */
export function packagePath(relativePath: string): string {
  return fileURLToPath(new URL(`../${relativePath}`, import.meta.url));
}

/** A thread's first module, by its place in src/ without an ending. From source it has a file that adds the loader. */
export function threadEntryUrl(name: string, builtEnding = '.js'): URL {
  return new URL(`${name}${import.meta.url.endsWith('.ts') ? 'FromSource.js' : builtEnding}`, import.meta.url);
}
