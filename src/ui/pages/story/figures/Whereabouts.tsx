import { useCallback, useMemo } from 'react';
import { classTag, clientTag } from '../../../../text/markup';
import { type Draw, drawSelection, Layer } from '../../../kit/canvas';
import { classColour } from '../../../kit/class-style';
import { BlockKey, Key, Legend, LineKey } from '../../../kit/Legend';
import { REGION_OPACITY } from '../../../panels/boundary/draw-plane';
import { usePlane } from '../../../panels/boundary/plane-space';
import type { Frame } from '../../../state/frame';
import { labellingAt } from '../../../state/labels';
import { planePicture } from '../../../state/training/pictures';
import { useJob } from '../../../state/use-job';
import { closeUp, planeGround } from '../facts/ground';
import type { MarkedSample } from '../facts/marked-sample';
import { Prose } from '../parts/Prose';
import { useRun } from '../parts/use-run';
import { Scatter } from './Scatter';

function Mark({ sample }: { sample: number }) {
  const { size, place } = usePlane();
  const draw = useCallback<Draw>(
    (context, palette) => drawSelection(context, palette, place(sample)),
    [place, sample],
  );
  return <Layer size={size} draw={draw} />;
}

/** Where the sample lies, among the regions of the very model that it is judged by. */
export function Whereabouts({
  frame,
  marked,
  hasRings,
}: {
  frame: Frame;
  marked: MarkedSample;
  hasRings: boolean;
}) {
  const run = useRun(frame);
  const { federation, experiment } = run;
  const { result: whole } = useJob({
    key: `fork picture ${federation.key} ${experiment.relabel.round}`,
    series: `fork picture ${federation.key}`,
    run: async ({ signal }) =>
      planePicture(run, {
        baseline: await federation.baseline.weightsAt(experiment.relabel.round, { signal }),
      }),
  });
  const ground = planeGround(frame);
  const { client, sample, target, tau } = marked;
  const { values } = run.population.dataset.train;
  const picture = useMemo(
    () => whole && closeUp(whole, values[2 * sample], values[2 * sample + 1]),
    [whole, values, sample],
  );
  const moves = hasRings ? labellingAt(frame, tau)?.moves.filter(({ to }) => to === target) : undefined;
  return (
    <div className="story-beside">
      {ground && picture && (
        <Scatter
          label="Where the marked sample lies"
          population={frame.population}
          {...{ ground, picture, client, moves }}
          showsOthers
        >
          <Mark sample={sample} />
        </Scatter>
      )}
      <Legend>
        <Key
          narrow
          swatch={<circle cx={10} cy={6} r={5} fill="none" stroke="currentColor" strokeWidth={1.8} />}
        >
          the marked sample
        </Key>
        <BlockKey colour={classColour(target)} opacity={2 * REGION_OPACITY}>
          <span>
            <Prose>{`the ground of ${classTag(target)}`}</Prose>
          </span>
        </BlockKey>
        <LineKey dash="6 3">boundary at round {frame.experiment.relabel.round}</LineKey>
        <li>
          <span>
            <Prose>{`faint: outside ${clientTag(client)}`}</Prose>
          </span>
        </li>
      </Legend>
    </div>
  );
}
