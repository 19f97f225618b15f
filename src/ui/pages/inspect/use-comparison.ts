/** What the subject and its reference make of the test set, in the round on view. */
import { useRef } from 'react';
import { type Confusion, confusionOf } from '../../../experiment/results/confusion';
import { type Accuracy, accuracyOf } from '../../../experiment/results/metrics';
import { type ClassPair, pairArms } from '../../../experiment/results/outcome';
import { BASELINE } from '../../../experiment/training/arms';
import type { Federation, Fork } from '../../../experiment/training/federation';
import { type Treatment, treatmentOf } from '../../../federation/treatment';
import { argmaxRows, sum } from '../../../math/arrays';
import type { Frame, PlanePicture } from '../../state/frame';
import { experimentKey, useIsCurrent } from '../../state/freshness';
import { trackRounds } from '../../state/jobs/progress';
import type { Job } from '../../state/jobs/runner';
import { type FileArm, useFileArm } from '../../state/label-file';
import { oncePer } from '../../state/once';
import { pinnedTreatment } from '../../state/selectors';
import { useStore } from '../../state/store';
import { isPlane, logitsOf, planePicture } from '../../state/training/pictures';
import { useJob } from '../../state/use-job';
import { type Reference, referenceOf, treatmentOfReference } from './references';

interface Tested {
  weights: Float32Array;
  /** The class given to each test sample. */
  predicted: Uint16Array;
  confusion: Confusion;
  accuracy: Accuracy;
}

export interface Arm extends Tested {
  treatment: Treatment;
  /** Its lineage's. */
  key: string;
}

/** It names all that it is of, since it may lag behind the settings. */
export interface Comparison {
  frame: Frame;
  reference: Reference;
  /** The file whose labels the subject trained on, if it is not the run itself. */
  fileName?: string;
  before: Arm;
  after: Arm;
  pairs: ClassPair[];
  /** For 2-D data. Its `baseline` is the reference's. */
  plane?: PlanePicture;
}

/** What the panels are given. */
export interface Compared {
  comparison: Comparison;
  isOld: boolean;
}

const testedOf = oncePer<Float32Array, Tested>();

function test(federation: Federation, weights: Float32Array): Promise<Tested> {
  return testedOf(weights, async () => {
    const { dataset, groups } = federation.population;
    const [labels, classes] = [dataset.test.labels, dataset.classes.length];
    const predicted = argmaxRows(await logitsOf(federation, weights), classes);
    return {
      weights,
      predicted,
      confusion: confusionOf(predicted, labels, classes),
      accuracy: accuracyOf(predicted, labels, classes, groups),
    };
  });
}

function comparisonJob(
  frame: Frame,
  fork: Fork,
  reference: Reference,
  pinned?: Treatment,
  file?: FileArm,
): Job<Comparison> {
  const { federation, experiment, population, round } = frame;
  const pin = reference === 'pin' ? JSON.stringify(pinned) : '';
  return {
    key: `comparison ${federation.key} ${experimentKey(experiment)} ${round} ${reference} ${pin} ${file?.key}`,
    series: `comparisons ${federation.key}`,
    async run({ signal, report }) {
      const own = treatmentOf(experiment);
      // A file's labels take the place of the rule and its vetoes. A remedy still acts beside them.
      const subject = file ? { ...file.treatment, remedy: own.remedy, goal: own.goal } : own;
      const treatments = [treatmentOfReference(reference, frame, pinned), subject];
      const lineages = treatments.map((one) => (one === BASELINE ? federation.baseline : fork.branch(one)));
      const advance = trackRounds(report, sum(lineages.map((lineage) => lineage.roundsToWeights(round))));
      const options = { signal, onTrained: () => advance('Training the runs to compare') };
      const weights = await Promise.all(lineages.map((lineage) => lineage.weightsAt(round, options)));
      const [plane, ...tested] = await Promise.all([
        isPlane(frame) ? planePicture(frame, { baseline: weights[0], fedrela: weights[1] }) : undefined,
        ...weights.map((model) => test(federation, model)),
      ]);
      const [before, after] = tested.map((arm, at) => ({
        ...arm,
        treatment: treatments[at],
        key: lineages[at].key,
      }));
      const pairs = pairArms(population.dataset, before.accuracy, after.accuracy) as ClassPair[];
      return { frame, reference, fileName: file?.name, before, after, pairs, plane };
    },
  };
}

/** There is none before the labels change. */
export function useComparison(): { comparison?: Comparison; isOld: boolean; failure?: string } {
  const frame = useStore((state) => state.frame);
  const chosen = useStore(({ view }) => view.against);
  const pinned = useStore(pinnedTreatment);
  const file = useFileArm();
  const [isOwn, isCurrent] = [useIsCurrent('data'), useIsCurrent()];
  const fork = frame?.fedrela && frame.fork;
  // Testing an old model would make the workers swap their data back and forth.
  const job =
    frame && fork && isOwn
      ? comparisonJob(
          frame,
          fork,
          referenceOf({ experiment: frame.experiment, pinned, hasFile: file !== undefined }, chosen),
          pinned,
          file,
        )
      : undefined;
  const compared = useJob(job);
  // While other data is on its way there is no job, and the old result stays, looking old.
  const last = useRef<Comparison>(undefined);
  last.current = compared.result ?? last.current;
  return {
    comparison: fork && last.current?.frame.federation === frame.federation ? last.current : undefined,
    isOld: !isCurrent || !compared.isCurrent,
    failure: compared.failure,
  };
}
