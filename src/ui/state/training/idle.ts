import { runner } from '../use-job';

let count = 0;

/** Keeps idle work waiting behind training that is not yet a job. */
export function aheadOfIdleWork<Result>(work: Promise<Result>): Promise<Result> {
  const claim = runner.want({ key: `foreground ${count++}`, run: () => work }, () => {});
  return work.finally(claim.release);
}
