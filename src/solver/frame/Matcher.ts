import type { Labels, PackedLabels } from '../../base/index.js';

/**
 * Looks a column's labels up in a list without repeats, and notes which of its entries were met. A number is matched by
 * value, so that "1.0" finds 1.
 */
export class Matcher {
  private readonly placeOfRow: Int32Array | null;
  private readonly isSeen: Uint8Array;
  private places: Map<string, number> | undefined;
  private numbers: Map<number, boolean> | undefined;

  constructor(
    private readonly list: readonly string[],
    private readonly column: Labels | PackedLabels,
  ) {
    this.placeOfRow = 'placesIn' in column ? column.placesIn(list) : null;
    this.isSeen = new Uint8Array(list.length);
  }

  has(row: number): boolean {
    if (this.placeOfRow) return this.see(this.placeOfRow[row]);
    const value = this.column.at(row) ?? '';
    if (typeof value === 'string') {
      this.places ??= new Map(this.list.map((text, place) => [text, place]));
      return this.see(this.places.get(value) ?? -1);
    }
    this.numbers ??= new Map(this.list.map((text) => [byValue(text), false]));
    if (Number.isNaN(value) || !this.numbers.has(value)) return false;
    this.numbers.set(value, true);
    return true;
  }

  unseen(): string[] {
    return this.list.filter((text, place) => !this.isSeen[place] && !this.numbers?.get(byValue(text)));
  }

  private see(place: number): boolean {
    if (place >= 0) this.isSeen[place] = 1;
    return place >= 0;
  }
}

function byValue(text: string): number {
  return text.trim() === '' ? NaN : Number(text);
}
