const MINUS = 0x2d;
const ZERO = 0x30;

/** All exact as doubles. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/**
 * Reads a number such as -12.5 straight from its bytes, or gives NaN for anything that needs `parseNumber`.
 * The digits and the power of ten are both exact, so their quotient is correctly rounded (Clinger, 1990).
 */
export function parsePlainNumber(bytes: Buffer, start: number, end: number, markByte: number): number {
  const isNegative = bytes[start] === MINUS;
  const first = isNegative ? start + 1 : start;
  let digits = 0;
  let markAt = -1;
  for (let index = first; index < end; index++) {
    const digit = bytes[index] - ZERO;
    if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
    else if (bytes[index] === markByte && markAt < 0) markAt = index;
    else return NaN;
  }
  if (first >= end || markAt === end - 1) return NaN;

  const decimals = markAt < 0 ? 0 : end - markAt - 1;
  const size =
    digits <= Number.MAX_SAFE_INTEGER && decimals < POWERS_OF_TEN.length
      ? digits / POWERS_OF_TEN[decimals]
      : Number(bytes.toString('latin1', first, end).replace(',', '.'));
  if (size === Infinity) return NaN;
  return isNegative ? 0 - size : size;
}
