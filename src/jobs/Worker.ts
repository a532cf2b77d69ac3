import { isUnavailable } from '../catalog/database/isUnavailable.js';
import { recoverLostAttempts, recoverLostJobs, startAttempt } from '../catalog/runs/attempts.js';
import { isFinished, type Run } from '../catalog/runs/Run.js';
import { Alarm } from './Alarm.js';
import { describeFault } from './describeFault.js';
import { Heartbeats } from './Heartbeats.js';
import { performAttempt } from './performAttempt.js';
import type { Services } from './Services.js';
import { createSolveLink, finishSolve, isFinishing, type SolveLink, stopSolve } from './SolveLink.js';

const POLL_MILLISECONDS = 2000;

/** How long a run may keep the express slot. */
const TRIAL_MILLISECONDS = 1000;

interface Task {
  readonly runId: string;
  readonly link: SolveLink;
  readonly done: Promise<void>;
}

/**
 * Takes runs from the queue: `concurrency` at a time, and one more in an express slot. Nobody can tell beforehand
 * which runs are long, so a new run gets a short trial there, and goes to the long lane if it needs more.
 */
export class Worker {
  private readonly tasks = new Set<Task>();
  private readonly alarm = new Alarm();
  private readonly heartbeats: Heartbeats;
  private readonly unsubscribe: () => void;
  private readonly loop: Promise<void>;
  private stopping = false;
  private nextRecovery = 0;

  constructor(private readonly services: Services) {
    this.heartbeats = new Heartbeats(services.options.databaseUrl, services.log);
    this.unsubscribe = services.events.subscribe((runId, status) => {
      if (status === 'QUEUED') this.alarm.ring();
      for (const task of this.tasks) if (task.runId === runId && isFinished(status)) stopSolve(task.link);
    });
    this.loop = this.work();
  }

  /** Takes no more runs. Those that do not finish within the grace go back to the queue. */
  async stop(): Promise<void> {
    this.stopping = true;
    this.alarm.ring();
    await this.loop;
    const graceMilliseconds = this.services.options.graceSeconds * 1000;
    const timer = setTimeout(() => this.tasks.forEach((task) => stopSolve(task.link)), graceMilliseconds);
    await Promise.all([...this.tasks].map((task) => task.done));
    clearTimeout(timer);
    this.unsubscribe();
    await this.heartbeats.close();
  }

  private async work(): Promise<void> {
    while (!this.stopping) {
      try {
        await this.recover();
        await this.fillSlots();
      } catch (error) {
        const { log, options } = this.services;
        // No worker can be heard meanwhile, so all get time to speak up before any is taken for dead.
        if (isUnavailable(error)) this.nextRecovery = performance.now() + 1000 * options.silenceSeconds;
        else log.error(describeFault(error), 'Could not read the queue');
      }
      await this.alarm.sleep(POLL_MILLISECONDS);
    }
  }

  private async recover(): Promise<void> {
    if (performance.now() < this.nextRecovery) return;
    this.nextRecovery = performance.now() + POLL_MILLISECONDS / 2;
    const { db, queue, log, options } = this.services;
    const lost = await recoverLostAttempts(db, queue, options.silenceSeconds);
    for (const run of lost) log.warn({ run }, 'The worker of a run has died');
    for (const run of await recoverLostJobs(db, queue)) log.warn({ run }, 'A waiting run had lost its job');
  }

  private async fillSlots(): Promise<void> {
    const { db, queue, recall, options } = this.services;
    while (!this.stopping && this.tasks.size <= options.concurrency) {
      const isExpress = this.tasks.size === options.concurrency;
      const run = await startAttempt(db, queue, isExpress ? ['new'] : ['long', 'new'], (id) => recall.takeSettings(id));
      if (!run) return;
      this.start(run, isExpress);
    }
  }

  private start(run: Run, isExpress: boolean): void {
    const link = createSolveLink();
    if (run.stopRequested) finishSolve(link);
    const endTrial = () => {
      if (isFinishing(link)) return;
      if (this.tasks.size > this.services.options.concurrency && [...this.tasks].at(-1) === task) stopSolve(link);
    };
    const trial = isExpress ? setTimeout(endTrial, TRIAL_MILLISECONDS) : undefined;
    const stopHeartbeat = this.heartbeats.start({ id: run.id, attempt: run.attempt, link });
    const done = performAttempt(this.services, run, link).finally(() => {
      stopHeartbeat();
      clearTimeout(trial);
      // While a slot was free anyway, nothing can have been left waiting.
      if (this.tasks.size >= this.services.options.concurrency) this.alarm.ring();
      this.tasks.delete(task);
    });
    const task = { runId: run.id, link, done };
    this.tasks.add(task);
  }
}
