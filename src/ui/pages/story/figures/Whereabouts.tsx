import { type MouseEvent, useCallback, useMemo } from 'react';
import { argmax, clamp } from '../../../../math/arrays';
import { type Draw, drawSelection, Layer, nearest, pointerAt, traceCircle } from '../../../kit/canvas';
import { classColour } from '../../../kit/class-style';
import { usePlane } from '../../../panels/boundary/plane-space';
import { shadeOf } from '../../../panels/reallocator/draw-ranked';
import type { MapName } from '../../../panels/reallocator/ranked-layout';
import { selectSample } from '../../../state/actions';
import type { Frame } from '../../../state/frame';
import { planePicture } from '../../../state/training/pictures';
import { useJob } from '../../../state/use-job';
import { groundOf } from '../facts/ground';
import type { MarkedSample } from '../facts/marked-sample';
import type { Sides } from '../facts/sides';
import { usePopulationShown } from '../parts/population';
import { useRun } from '../parts/use-run';
import { Scatter } from './Scatter';

/** In drawing units. */
const REACH = 40;
/** A z this far along its colour scale is an ordinary one, and gets no glow. */
const ORDINARY_Z_SHADE = 0.35;

export function Mark({ sample }: { sample: number }) {
  const { size, place } = usePlane();
  const draw = useCallback<Draw>(
    (context, palette) => drawSelection(context, palette, place(sample)),
    [place, sample],
  );
  return <Layer size={size} draw={draw} />;
}

/** Each of the client's samples glows as its cell does in a heatmap, in the strongest of these rows. */
function Glow({ marked, map, targets }: { marked: MarkedSample; map: MapName; targets: number[] }) {
  const { size, place } = usePlane();
  const { client, scores, tau } = marked;
  const samples = usePopulationShown().clientRows[client];
  const draw = useCallback<Draw>(
    (context) => {
      const shade = shadeOf(map, scores, tau, 'fedrela');
      const floor = map === 'z' ? ORDINARY_Z_SHADE : 0;
      samples.forEach((sample, row) => {
        const target = targets[argmax(targets.map((one) => shade(row, one)))];
        if (shade(row, target) <= floor) return;
        context.beginPath();
        traceCircle(context, place(sample), clamp(size.width / 50, 4, 8));
        context.fillStyle = classColour(target);
        context.globalAlpha = 0.12 + (0.55 * (shade(row, target) - floor)) / (1 - floor);
        context.fill();
      });
    },
    [map, scores, tau, samples, targets, place, size],
  );
  return <Layer size={size} draw={draw} />;
}

/** The keyboard has the heatmaps, and a button. */
function Picker({ client }: { client: number }) {
  const { place } = usePlane();
  const samples = usePopulationShown().clientRows[client];
  const pick = (event: MouseEvent) => {
    const sample = nearest(samples, place, pointerAt(event), REACH);
    if (sample !== undefined) selectSample(sample);
  };
  return <div className="fill story-picker" aria-hidden="true" onClick={pick} />;
}

interface WhereaboutsProps {
  frame: Frame;
  sides: Sides;
  marked: MarkedSample;
  map?: MapName;
}

/** Where the sample lies, among the regions of the very model that it is judged by. */
export function Whereabouts({ frame, sides, marked, map }: WhereaboutsProps) {
  const run = useRun(frame);
  const { federation, experiment } = run;
  const ground = useMemo(() => groundOf(run, sides), [run, sides]);
  const key = `fork picture ${federation.key} ${experiment.relabel.round}`;
  const weights = (signal: AbortSignal) =>
    federation.baseline.weightsAt(experiment.relabel.round, { signal });
  const { result: picture } = useJob({
    key,
    series: key,
    run: async ({ signal }) =>
      ground.isStrip ? ground.picture : planePicture(run, { baseline: await weights(signal) }),
  });
  const { client, sample, target } = marked;
  const targets = useMemo(() => [...new Set([target, ...sides.rare])], [target, sides]);
  if (!picture) return <div className="story-scatter" />;
  return (
    <Scatter
      label="Where the marked sample lies"
      {...{ ground, picture, client }}
      showsOthers
      under={map && <Glow {...{ marked, map, targets }} />}
    >
      <Mark sample={sample} />
      <Picker client={client} />
    </Scatter>
  );
}
