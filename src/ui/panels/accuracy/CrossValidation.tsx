import { create } from 'zustand';
import { messageOf } from '../../../data/input-error';
import { describeFolds } from '../../../experiment/findings/comparisons';
import { crossValidate, DEFAULT_FOLDS } from '../../../experiment/training/cross-validation';
import { ProgressMeter } from '../../../experiment/training/progress';
import { roundsToTrain } from '../../../experiment/training/run';
import { percent } from '../../../text/format';
import type { Run } from '../../state/frame';
import { useFrame } from '../../state/selectors';
import { subscribe } from '../../state/store';
import { aheadOfIdleWork } from '../../state/training/idle';
import { createBrowserLab } from '../../state/workers/browser-lab';

type Experiment = Run['experiment'];

/** Outside the component, so that the answer outlasts the panel's change of form. */
const useFolds = create<{ experiment?: Experiment; text?: string; stop?(): void }>(() => ({}));

async function testEveryRow({ experiment, population, federation }: Run): Promise<void> {
  const controller = new AbortController();
  const { signal } = controller;
  const stop = () => {
    controller.abort();
    useFolds.setState({}, true);
  };
  const meter = new ProgressMeter(DEFAULT_FOLDS * roundsToTrain(experiment, 1));
  const report = () => {
    const text = `Training ${DEFAULT_FOLDS} folds: ${percent((100 * meter.done) / meter.total, 0)}.`;
    if (!signal.aborted) useFolds.setState({ experiment, text, stop });
  };
  const onTrained = () => {
    meter.advance();
    report();
  };
  report();
  const unsubscribe = subscribe((state) => state.experiment !== experiment && stop());
  // Workers of its own, so that it and the Lab do not keep replacing each other's data.
  const lab = createBrowserLab({ cacheBudgetBytes: 32 * 2 ** 20 });
  const folds = crossValidate(lab, experiment, federation.deployment.engine, { signal, onTrained });
  const text = await aheadOfIdleWork(folds).then(
    ({ pairs }) => describeFolds(population, pairs, DEFAULT_FOLDS),
    (error: unknown) => `Cross-validation failed: ${messageOf(error)}`,
  );
  lab.pool.close();
  unsubscribe();
  if (!signal.aborted) useFolds.setState({ experiment, text }, true);
}

/** For a table whose test set is too small to settle the matter. */
export default function CrossValidation() {
  const run = useFrame((frame) => frame);
  const { experiment, text, stop } = useFolds();
  const isOwn = experiment === run.experiment;
  return (
    <p className="second-opinion" data-no-picture data-folds={isOwn && !stop ? 'done' : 'waiting'}>
      <span role="status" aria-busy={isOwn && stop !== undefined}>
        {isOwn ? text : 'Few rows are held out.'}
      </span>{' '}
      {(!isOwn || stop) && (
        <button type="button" className="link" onClick={() => (isOwn ? stop?.() : testEveryRow(run))}>
          {isOwn ? 'Cancel' : 'Cross-validate, to test every row'}
        </button>
      )}
    </p>
  );
}
