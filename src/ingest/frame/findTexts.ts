import { areEqual, hashText, wordsOf } from './hashText.js';
import { startOf, type Texts } from './TextBuilder.js';

/** For each row of `texts` the first place of its text in `list`, or −1. It makes no string of either. */
export function findTexts(texts: Texts, list: Texts): Int32Array {
  const listed = wordsOf(list.bytes);
  const mask = 2 ** Math.ceil(Math.log2(2 * list.ends.length + 1)) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  /** The slot that has this text, or the free one where it belongs. */
  const slotOf = (words: DataView, start: number, end: number) => {
    for (let slot = hashText(words, start, end) & mask; ; slot = (slot + 1) & mask) {
      const place = slots[slot];
      if (place < 0) return slot;
      const own = startOf(list.ends, place);
      if (list.ends[place] - own === end - start && areEqual(words, start, listed, own, end - start)) return slot;
    }
  };
  for (let place = list.ends.length - 1; place >= 0; place--) {
    slots[slotOf(listed, startOf(list.ends, place), list.ends[place])] = place;
  }
  const [words, { ends }] = [wordsOf(texts.bytes), texts];
  const places = new Int32Array(ends.length);
  for (let row = 0; row < ends.length; row++) places[row] = slots[slotOf(words, startOf(ends, row), ends[row])];
  return places;
}
