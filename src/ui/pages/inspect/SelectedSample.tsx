import { useMemo } from 'react';
import { seededDraws } from '../../../relabel/reallocator';
import { formatCount, plural, shortened } from '../../../text/format';
import { Thumbnail } from '../../kit/Thumbnail';
import { SampleExplanation } from '../../panels/sample/SampleExplanation';
import { setTau } from '../../state/actions';
import { labellingAt } from '../../state/labels';
import { useFrame, usePopulation, useTau } from '../../state/selectors';

/** The explanation of a row of the training set, in the frame on screen. */
export function SelectedSample({ sample }: { sample: number }) {
  const { dataset, clientRows, clientNames } = usePopulation();
  const client = useMemo(() => clientRows.findIndex((rows) => rows.includes(sample)), [clientRows, sample]);
  const tau = useTau();
  const scores = useFrame((frame) => (frame.fedrela ? frame.scores?.get(client) : undefined));
  const labels = useFrame((frame) => labellingAt(frame, tau)?.labels.get(client));
  const { seed, relabel } = useFrame((frame) => frame.experiment);
  const samples = clientRows[client];
  const draws = useMemo(() => seededDraws(seed, samples), [seed, samples]);

  const name = `Sample no. ${sample}`;
  if (client < 0) return <p>{name} is on no client: the imbalance left it out, or its client is off.</p>;
  if (!scores) return <p>{`${name} has no path yet. The re-allocator starts at round ${relabel.round}.`}</p>;
  const row = samples.indexOf(sample);
  const { image, train, table, classes } = dataset;
  const own = scores.counts[scores.labels[row]];
  return (
    <>
      <SampleExplanation
        {...{ scores, row, tau, draws, name }}
        rule={relabel.rule}
        classNames={classes}
        picture={image && <Thumbnail samples={train} shape={image} row={sample} />}
        controlLabel={labels?.[row]}
        onTau={setTau}
      />
      <p className="panel-note">
        {table && `Data row ${table.trainRows[sample]} of the file, counted from 0. `}
        On client <bdi>{shortened(clientNames[client], 20)}</bdi>, where {formatCount(own)} of{' '}
        {plural(samples.length, 'sample')} {own === 1 ? 'has' : 'have'} its label. Q comes from the global
        model of round {relabel.round}.
      </p>
    </>
  );
}
