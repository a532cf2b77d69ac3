// A helper of a `Crew` scans until its slots are closed, and may then get a frame to finish.
import { LineScanner } from '../formats/delimited/LineScanner.js';
import { DELIMITER, WIDTH } from '../formats/delimited/ScannedLines.js';
import { finishFrame } from './finishFrame.js';
import { type SharedSlots, Slots } from './Slots.js';

const threads = process.getBuiltinModule('node:worker_threads');

let scanner: LineScanner | undefined;
new Slots(threads.workerData as SharedSlots).serve((scanned) => {
  const { head } = scanned;
  const delimiter = head[DELIMITER] < 0 ? '' : String.fromCharCode(head[DELIMITER]);
  if (scanner?.delimiter !== delimiter) scanner = new LineScanner(delimiter);
  scanner.scan(scanned, 0, head[WIDTH]);
});

threads.parentPort?.once('message', (work: Parameters<typeof finishFrame>) =>
  threads.parentPort?.postMessage(finishFrame(...work)),
);
