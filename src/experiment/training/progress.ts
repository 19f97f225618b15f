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

export function describeDuration(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`;
  if (seconds < 90 * 60) return `${Math.round(seconds / 60)} min`;
  if (seconds < 72 * 3600) return `${(seconds / 3600).toFixed(1)} h`;
  return `${Math.round(seconds / 86_400)} days`;
}

export function describeTimeLeft(seconds: number | undefined): string {
  return seconds === undefined ? 'estimating time left' : `${describeDuration(seconds)} left`;
}
