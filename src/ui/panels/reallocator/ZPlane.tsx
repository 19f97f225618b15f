/** One class's scores painted on the plane, under the client's own samples. */

import { contours } from 'd3-contour';
import { type MouseEvent, useCallback, useMemo } from 'react';
import type { Fork } from '../../../experiment/training/federation';
import { argmax, indices, softmaxRows } from '../../../math/arrays';
import type { Extent } from '../../../pictures/regions';
import { type Scores, thresholdsAt } from '../../../relabel/reallocator';
import { ruleOf } from '../../../relabel/rules';
import { type Draw, drawSelection, Layer, nearest, pointerAt, traceCircle, useBox } from '../../kit/canvas';
import { classColour, traceMark } from '../../kit/class-style';
import { BlockKey, Legend, LineKey } from '../../kit/Legend';
import { between } from '../../kit/motion';
import type { PlanePicture } from '../../state/frame';
import { useFrame, usePopulation } from '../../state/selectors';
import { useJob } from '../../state/use-job';
import { pathOf, planeSpace } from '../boundary/plane-space';
import type { ShownClient } from './shown-client';

const SIDE = 128;
const LEVELS = { z: [0, 1, 2, 4], Q: [0.1, 0.3, 0.5, 0.9] };
const SHADE = 0.07;

/** z is measured within a label. Each cell takes the likeliest there of the labels that can give way. */
function scoresOnGrid(
  logits: Float32Array,
  { classes, counts, means, deviations }: Scores,
  target: number,
  isZ: boolean,
) {
  const posteriors = softmaxRows(logits, classes);
  const present = indices(classes).filter((label) => label !== target && counts[label] > 1);
  const commoner = present.filter((label) => counts[label] > counts[target]);
  const others = commoner.length > 0 ? commoner : present;
  return indices(SIDE ** 2).map((cell) => {
    const q = posteriors[cell * classes + target];
    if (!isZ) return q;
    const label = others[argmax(others.map((other) => logits[cell * classes + other]))] ?? target;
    return (q - means[label * classes + target]) / deviations[label * classes + target];
  });
}

function ringsAbove(field: number[], level: number, { left, right, bottom, top }: Extent): Float32Array[] {
  const { coordinates } = contours().size([SIDE, SIDE]).contour(field, level);
  const toData = ([x, y]: number[]) => [between(left, right, x / SIDE), between(bottom, top, y / SIDE)];
  return coordinates.flat().map((ring) => Float32Array.from(ring.flatMap(toData)));
}

/** Of the model that the clients re-label by. */
function useLogits(extent: Extent): Float32Array | undefined {
  const { key, inspector } = useFrame(({ federation }) => federation);
  const { weights, round } = useFrame(({ fork }) => (fork as Fork).checkpoint);
  const { result, isCurrent, error } = useJob({
    key: `posterior grid ${key} ${round}`,
    run: ({ signal }) => inspector.gridLogits(weights, { extent, side: SIDE, use: 'posteriors' }, signal),
  });
  if (error) throw error;
  return isCurrent ? result : undefined;
}

export default function ZPlane({
  shown,
  target,
  client,
}: {
  shown: ShownClient;
  target: number;
  client: number;
}) {
  const { scores, tau, rule, newLabels, markedRow } = shown;
  const [box, size] = useBox();
  const { dataset, clientRows } = usePopulation();
  const [focus, extent] = [
    useFrame(({ picture }) => (picture as PlanePicture).focus),
    useFrame(({ picture }) => (picture as PlanePicture).extent),
  ];
  const space = useMemo(() => planeSpace({ focus, extent }, size), [focus, extent, size]);
  const places = useMemo(() => {
    const { values } = dataset.train;
    return [...clientRows[client]].map((sample) => space.toBox(values[2 * sample], values[2 * sample + 1]));
  }, [dataset, clientRows, client, space]);

  const symbol = ruleOf(rule).usesZ ? 'z' : 'Q';
  const logits = useLogits(extent);
  const field = useMemo(
    () => logits && scoresOnGrid(logits, scores, target, symbol === 'z'),
    [logits, scores, target, symbol],
  );
  const cut = symbol === 'z' && ruleOf(rule).hasThreshold ? thresholdsAt(scores, tau)[target] : undefined;

  const ground = useCallback<Draw>(
    (context, palette) => {
      Object.assign(context, { fillStyle: palette.text, globalAlpha: SHADE });
      if (field)
        for (const level of LEVELS[symbol])
          context.fill(pathOf(ringsAbove(field, level, extent), space), 'evenodd');
      context.globalAlpha = 0.85;
      for (const label of indices(scores.classes).sort((a, b) => scores.counts[b] - scores.counts[a])) {
        context.beginPath();
        for (const [row, { x, y }] of places.entries())
          if (scores.labels[row] === label) traceMark(context, label, x, y, 2.2);
        context.fillStyle = classColour(label);
        context.fill();
      }
    },
    [field, symbol, extent, space, scores, places],
  );
  const marks = useCallback<Draw>(
    (context, palette) => {
      Object.assign(context, { strokeStyle: palette.accent, lineWidth: 1.5 });
      if (field && cut !== undefined) context.stroke(pathOf(ringsAbove(field, cut, extent), space));
      context.beginPath();
      for (const [row, place] of places.entries())
        if (newLabels?.[row] === target && scores.labels[row] !== target) traceCircle(context, place, 4.6);
      context.strokeStyle = classColour(target);
      context.stroke();
      if (markedRow !== undefined) drawSelection(context, palette, places[markedRow]);
    },
    [field, cut, extent, space, places, newLabels, target, scores, markedRow],
  );

  const rowAt = (event: MouseEvent) => nearest(places.keys(), (row) => places[row], pointerAt(event));
  return (
    <>
      <div
        ref={box}
        className="picture"
        role="img"
        aria-label={`The client's samples on the plane, shaded by ${symbol}`}
        aria-busy={!field}
        onPointerMove={(event) => shown.onHover(rowAt(event))}
        onPointerLeave={() => shown.onHover(undefined)}
        onPointerUp={(event) => {
          const row = rowAt(event);
          if (row !== undefined) shown.onSelect(row);
        }}
      >
        <Layer size={size} draw={ground} />
        <Layer size={size} draw={marks} />
      </div>
      <Legend>
        {LEVELS[symbol].map((level, at) => (
          <BlockKey key={level} opacity={1 - (1 - SHADE) ** (at + 1)}>
            {at === 0 && `${symbol} > `}
            {level}
          </BlockKey>
        ))}
        {cut !== undefined && <LineKey colour="var(--accent)">threshold</LineKey>}
        {symbol === 'z' && <li>for the label likeliest there</li>}
      </Legend>
    </>
  );
}
