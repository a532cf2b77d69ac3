import type { Notice } from '../solver/index.js';
import { printable } from './printable.js';

export function printLines(lines: readonly string[]): void {
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

/** On standard error, so that they are seen when the result goes to a file. */
export function printWarnings(warnings: readonly Notice[]): void {
  for (const { message } of warnings) process.stderr.write(`warning: ${printable(message)}\n`);
}
