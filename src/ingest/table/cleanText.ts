/** A cell without what differs by the program that saved it: padding, invisible marks, line ends, split accents. */
export function cleanText(text: string): string {
  if (isClean(text)) return text;
  return text
    .replace(/[\0\u200b\u200e\u200f\ufeff]/g, '')
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/\r\n?/g, '\n')
    .normalize()
    .trim();
}

const SPACE = 0x20;

function isClean(text: string): boolean {
  const last = text.length - 1;
  for (let index = 0; index <= last; index++) {
    const code = text.charCodeAt(index);
    if (code < SPACE || code > 0x7e || (code === SPACE && (index === 0 || index === last))) return false;
  }
  return true;
}
