import { NO_DELIMITER } from '../../readOptions.js';
import type { OnRecord } from './csvOptions.js';

/** Text without a single quote needs no parser, and splitting it is several times as fast. */
export async function splitUnquoted(text: AsyncIterable<string>, delimiter: string, onRecord: OnRecord): Promise<void> {
  const split = (line: string) => (delimiter === NO_DELIMITER ? [line] : line.split(delimiter));
  let lineCount = 0;
  let unfinished = '';
  for await (const chunk of text) {
    const lines = chunk.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    for (const line of lines) onRecord(split(line), ++lineCount);
  }
  if (unfinished !== '') onRecord(split(unfinished), lineCount + 1);
}
