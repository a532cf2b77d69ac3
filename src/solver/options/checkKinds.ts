import { InputError } from '../InputError.js';
import { quote } from '../text.js';
import type { Options } from '../types.js';
import { OPTIONS, type OptionDeclaration } from './OPTIONS.js';

const isId = (value: unknown) => typeof value === 'string' || Number.isSafeInteger(value);
const isOverride = (value: unknown) => typeof (value as { label?: unknown } | null)?.label === 'string';
const listOf = (test: (item: unknown) => boolean) => (value: unknown) => Array.isArray(value) && value.every(test);

const KINDS: Record<Exclude<OptionDeclaration['kind'], 'choice'>, [string, (value: unknown) => boolean]> = {
  integer: ['a whole number, 1 or more', (value) => Number.isSafeInteger(value) && (value as number) >= 1],
  number: ['a finite number', Number.isFinite],
  numbers: ['a list of finite numbers', listOf(Number.isFinite)],
  texts: ['a list of ids', listOf(isId)],
  boolean: ['true or false', (value) => typeof value === 'boolean'],
  overrides: ['a list of objects, each with a label', listOf(isOverride)],
};

/** Checks each option against its declaration, for callers whom no type checker has stopped. */
export function checkKinds(options: Options): void {
  for (const [name, { kind, choices = [] }] of Object.entries(OPTIONS)) {
    const value: unknown = options[name as keyof Options];
    if (value === null || value === undefined) continue;
    const [wanted, test] =
      kind === 'choice'
        ? [`one of ${choices.join(', ')}`, (choice: unknown) => choices.includes(choice as string)]
        : KINDS[kind];
    if (!test(value)) throw new InputError('BAD_USER_INPUT', name, `${name} must be ${wanted}, not ${quote(value)}.`);
  }
}
