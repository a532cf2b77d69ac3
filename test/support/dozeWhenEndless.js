/** The study column of `endlessRequest`. */
export const ENDLESS_COLUMN = 'unrelated';

/** Enough for a first design and its gap. */
const AWAKE_MILLISECONDS = 200;
const DOZE_MILLISECONDS = 20;

/**
 * Wraps a thread's entry. Some thirty tests need a search that goes on while they wait for something else, and at full
 * speed those would take a tenth of the suite's CPU time. Such a search therefore sleeps whenever it looks at its clock.
 */
export function dozeWhenEndless(runTask) {
  const [now, bed] = [performance.now.bind(performance), new Int32Array(new SharedArrayBuffer(4))];
  let awakeUntil = Infinity;
  performance.now = () => {
    if (now() > awakeUntil) {
      Atomics.wait(bed, 0, 0, DOZE_MILLISECONDS);
      awakeUntil = now() + 1;
    }
    return now();
  };
  return (call) => {
    const isEndless = call.name === 'solveDesign' && call.parcel.rest[2].studyColumn === ENDLESS_COLUMN;
    awakeUntil = isEndless ? now() + AWAKE_MILLISECONDS : Infinity;
    return runTask(call).finally(() => (awakeUntil = Infinity));
  };
}
