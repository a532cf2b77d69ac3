import { InputError } from '../base/index.js';
import { getRun, getRunWith } from '../catalog/runs/findRuns.js';
import { isFinished, type Run } from '../catalog/runs/Run.js';
import { Alarm } from '../jobs/Alarm.js';
import type { Services } from '../jobs/Services.js';

const MAX_WAIT_SECONDS = 3600;
const POLL_MILLISECONDS = 1000;

/** The run once it has finished, or as it stands after `seconds` or when `giveUp` says so. */
export async function waitForRun(services: Services, run: Run, seconds: number, giveUp: () => boolean): Promise<Run> {
  if (isFinished(run.status) || seconds === 0) return run;
  const deadline = performance.now() + 1000 * seconds;
  const alarm = new Alarm();
  const unsubscribe = services.events.subscribe((id, status) => {
    if (id === run.id && isFinished(status)) alarm.ring();
  });
  try {
    while (true) {
      const current = await getRunWith(services.db, run.id, run.settings);
      const left = deadline - performance.now();
      if (isFinished(current.status) || left <= 0 || giveUp()) {
        // An erasure, which clears the key, takes the lists out of the settings too.
        return current.cacheKey === null ? await getRun(services.db, run.id, 'id') : current;
      }
      await alarm.sleep(Math.min(left, POLL_MILLISECONDS));
    }
  } finally {
    unsubscribe();
  }
}

/** Call it before the run is created, so that a refusal stores nothing. */
export function checkWaitSeconds(seconds: number): void {
  if (seconds >= 0 && seconds <= MAX_WAIT_SECONDS) return;
  const message = `waitSeconds is ${seconds}; it must lie between 0 and ${MAX_WAIT_SECONDS}.`;
  throw new InputError(seconds < 0 ? 'BAD_USER_INPUT' : 'LIMIT_EXCEEDED', 'waitSeconds', message, {
    given: seconds,
    least: 0,
    most: MAX_WAIT_SECONDS,
  });
}
