/** A sleep that a wake-up call cuts short. A call made while nobody sleeps ends the next sleep at once. */
export class Alarm {
  private rung = false;
  private wakeSleeper: (() => void) | undefined;

  readonly ring = (): void => {
    this.rung = true;
    this.wakeSleeper?.();
  };

  async sleep(milliseconds: number): Promise<void> {
    if (!this.rung) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.wakeSleeper = resolve;
        timer = setTimeout(resolve, milliseconds);
      });
      clearTimeout(timer);
    }
    this.rung = false;
  }
}
