import { InputError } from '../base/index.js';

/** A name that people type and read: trimmed, not blank, on one line. */
export function checkName(text: string, field: string, maxLength = 200): string {
  const name = checkText(text.trim(), field, maxLength);
  if (name === '' || /\p{Cc}/u.test(name)) {
    throw new InputError('BAD_USER_INPUT', field, `${field} must be one line of text that is not blank.`);
  }
  return name;
}

/** Free text that PostgreSQL can store unchanged. */
export function checkText(text: string, field: string, maxLength = 10_000): string {
  if (text.length > maxLength) {
    const message = `${field} has ${text.length} characters; the most is ${maxLength}.`;
    throw new InputError('LIMIT_EXCEEDED', field, message, { count: text.length, most: maxLength });
  }
  if (text.includes('\0') || !text.isWellFormed()) {
    throw new InputError('BAD_USER_INPUT', field, `${field} holds a NUL or a broken Unicode character. Remove it.`);
  }
  return text;
}

/** Any text may end up in a query, and PostgreSQL cannot take every text. */
export function checkTexts(value: unknown, field: string): void {
  if (typeof value === 'string') checkText(value, field, Infinity);
  else if (Array.isArray(value)) for (const item of value) checkTexts(item, field);
  else if (typeof value === 'object' && value !== null) {
    for (const [name, part] of Object.entries(value)) checkTexts(part, name);
  }
}
