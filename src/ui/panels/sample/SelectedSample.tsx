import { useMemo } from 'react';
import { describeOrigin, originOf } from '../../../data/dataset';
import { seededDraws } from '../../../relabel/reallocator';
import { formatCount, plural } from '../../../text/format';
import { distinctNames } from '../../kit/distinct-names';
import { Thumbnail } from '../../kit/Thumbnail';
import { setTau } from '../../state/actions';
import { liveLabelling, useFrame, usePopulation, useTau } from '../../state/selectors';
import { useStore } from '../../state/store';
import { useLiveRule } from '../live-rule';
import { Slot } from '../Slot';
import { SampleExplanation } from './SampleExplanation';
import { nameSample } from './steps';

/** The explanation of a row of the training set, in the frame on screen. */
export function SelectedSample({ sample }: { sample: number }) {
  const { dataset, clientRows, dealtRows, clientNames } = usePopulation();
  const client = useMemo(() => clientRows.findIndex((rows) => rows.includes(sample)), [clientRows, sample]);
  const tau = useTau();
  const scores = useFrame((frame) => (frame.fedrela ? frame.scores?.get(client) : undefined));
  const labels = useStore((state) => liveLabelling(state)?.labels.get(client));
  const forbiddenLabel = useStore(
    (state) => liveLabelling(state)?.vetoed.find((move) => move.sample === sample)?.to,
  );
  const rule = useLiveRule();
  const { seed, relabel } = useFrame((frame) => frame.experiment);
  const samples = clientRows[client];
  const draws = useMemo(() => seededDraws(seed, samples), [seed, samples]);

  const name = nameSample(sample);
  if (client < 0) {
    const isDealt = dealtRows.some((rows) => rows.includes(sample));
    return (
      <p>
        {name}{' '}
        {isDealt ? 'is on a client that is switched off.' : 'is on no client: the imbalance left it out.'}
      </p>
    );
  }
  if (!scores) return <p>{`${name} has no path yet. The re-allocator starts at round ${relabel.round}.`}</p>;
  const row = samples.indexOf(sample);
  const { image, train, classes } = dataset;
  const origin = originOf(dataset, sample);
  const own = scores.counts[scores.labels[row]];
  return (
    <>
      <SampleExplanation
        {...{ scores, row, tau, draws, name, rule, forbiddenLabel }}
        actions={<Slot name="sample" />}
        classNames={classes}
        picture={image && <Thumbnail samples={train} shape={image} row={sample} />}
        controlLabel={labels?.[row]}
        onTau={setTau}
      />
      <p className="panel-note">
        {origin && `${describeOrigin(origin)}. `}
        On client <bdi>{distinctNames(clientNames, 20)[client]}</bdi>, where {formatCount(own)} of{' '}
        {plural(samples.length, 'sample')} {own === 1 ? 'has' : 'have'} its label. Q comes from the global
        model of round {relabel.round}.
      </p>
    </>
  );
}
