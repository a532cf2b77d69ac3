import { checkTextLength } from '../../limits.js';
import { cleanText } from '../../table/cleanText.js';

/** Joins the runs of a workbook's text, without the phonetic guides that Japanese workbooks carry. */
export class RichText {
  private text = '';
  private isInGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.isInGuide = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.isInGuide = false;
    if (name === 't' && !this.isInGuide) checkTextLength((this.text += text).length);
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return unescapeText(text);
  }
}

/** A workbook writes a character that XML cannot hold as _x000D_. */
export function unescapeText(text: string): string {
  return cleanText(text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16))));
}
