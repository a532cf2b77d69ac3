import type { XmlArchive } from './XmlArchive.js';

/** The formats that change what a stored number means: a date, a time of day, or a code such as 00000 or 000-00. */
export type NumberFormat = { kind: 'number' | 'date' | 'time' } | { kind: 'code'; mask: string };

/** The format of each cell style, by its number. */
export async function readNumberFormats(archive: XmlArchive, part: string): Promise<NumberFormat[]> {
  const codes = new Map<number, string>();
  const formats: NumberFormat[] = [];
  let list = '';
  await archive.read(part, {
    open(name, { numFmtId, formatCode = '' }) {
      const id = Number(numFmtId ?? 0);
      // Named styles and conditional formats have elements of the same names.
      if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(name)) list = name;
      if (name === 'numFmt' && list === 'numFmts') codes.set(id, formatCode);
      if (name === 'xf' && list === 'cellXfs') formats.push(classify(codes.get(id) ?? builtInCode(id)));
    },
  });
  return formats;
}

/** A code of the same kind as the built-in format with this number (ECMA-376, part 1, 18.8.30). */
function builtInCode(id: number): string {
  if ((id >= 18 && id <= 21) || id === 45 || id === 47) return 'h:mm';
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'yyyy' : 'General';
}

function classify(code: string): NumberFormat {
  const mask = code.replace(/[\\"]/g, '');
  if (/^00+(?:[- /]0+)*$/.test(mask)) return { kind: 'code', mask };
  // [h]:mm is a duration, and so an amount.
  if (/\[(?:h+|m+|s+)\]/i.test(code)) return { kind: 'number' };
  const symbols = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|General/gi, '');
  if (/[#?]|0(?<!s\.0+)/i.test(symbols)) return { kind: 'number' };
  if (/[hs]/i.test(symbols) && !/[dy]/i.test(symbols)) return { kind: 'time' };
  return { kind: /[dmy]/i.test(symbols) ? 'date' : 'number' };
}
