import type { Control } from '../types.js';

const PROGRESS_MILLISECONDS = 250;

/** Tells a search when to stop, and reports its progress on the way. */
export class Clock {
  /** Of the search under way. */
  gap: number | null = null;
  private readonly started = performance.now();
  private readonly end: number;
  private turnEnd: number;
  private reported = this.started;
  private cancelled = false;

  constructor(
    limitSeconds: number,
    private readonly control: Control = {},
  ) {
    this.end = this.turnEnd = this.started + 1000 * limitSeconds;
  }

  /** Gives the next search its equal share of the time left, so that one hard domain cannot starve the others. */
  startTurn(turnsLeft: number): void {
    const now = performance.now();
    this.turnEnd = now + (this.end - now) / turnsLeft;
  }

  /** Once true, it stays true for the turn. */
  isUp(): boolean {
    const now = performance.now();
    if (now - this.reported >= PROGRESS_MILLISECONDS) {
      this.reported = now;
      this.control.onProgress?.({ elapsedSeconds: (now - this.started) / 1000, gap: this.gap });
    }
    this.cancelled ||= this.control.shouldStop?.() ?? false;
    return this.cancelled || now >= this.turnEnd;
  }
}
