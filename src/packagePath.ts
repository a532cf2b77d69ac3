import { fileURLToPath } from 'node:url';

/** The path of a file that ships with the package, the same whether this code runs from src/ or from dist/. */
export function packagePath(relativePath: string): string {
  return fileURLToPath(new URL(`../${relativePath}`, import.meta.url));
}
