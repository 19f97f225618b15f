/** Counts work done, and estimates the time left from the pace so far. */
export class ProgressMeter {
  done = 0;
  private readonly started = performance.now();

  constructor(public total: number) {}

  advance(): void {
    this.done = Math.min(this.done + 1, this.total);
  }

  /** Unknown until something is done. */
  get secondsLeft(): number | undefined {
    if (this.done === 0) return undefined;
    return (((performance.now() - this.started) / this.done) * (this.total - this.done)) / 1000;
  }
}

export function describeTimeLeft(seconds: number | undefined): string {
  if (seconds === undefined) return 'estimating time left';
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s left`;
  if (seconds < 90 * 60) return `${Math.round(seconds / 60)} min left`;
  return `${(seconds / 3600).toFixed(1)} h left`;
}
