import './column.css';
import { type MouseEvent, useMemo } from 'react';
import { thresholdsAt } from '../../../relabel/reallocator';
import { nameClass } from '../../../text/class-names';
import { plural } from '../../../text/format';
import { type Draw, Layer, nearest, pointerAt, useBox } from '../../kit/canvas';
import { classColour } from '../../kit/class-style';
import { Legend, LineKey, RingKey } from '../../kit/Legend';
import { useGlide } from '../../kit/motion';
import { layOutColumn } from './column';
import { drawAxis, drawCut, drawDots, drawMarked, winnersOf } from './draw-column';
import { LaneLabels } from './LaneLabels';
import { placeOf, poseAt } from './pose';
import { referenceLabels, type ShownClient } from './shown-client';
import { STAGES, type Stage } from './stages';
import { Threshold } from './Threshold';

const STAGE_MS = 900;
const NOTHING: Draw = () => {};

export interface ColumnProps {
  shown: ShownClient;
  target: number;
  stage: Stage;
}

/** One class's column of the heatmaps: the client's samples as dots, which move from stage to stage. */
export function ColumnView({ shown, target, stage, isTerse = false }: ColumnProps & { isTerse?: boolean }) {
  const { scores, draws, tau, rule, classNames, newLabels, markedRow, spriteOf } = shown;
  const [box, size] = useBox();
  const moved = useMemo(() => referenceLabels({ scores, draws, rule }), [scores, draws, rule]);
  const column = useMemo(
    () => layOutColumn({ scores, target, rule, isTerse }, moved, size, spriteOf !== undefined),
    [scores, target, rule, isTerse, moved, size, spriteOf],
  );
  const level = useGlide(STAGES.indexOf(stage), STAGE_MS);
  const cut = thresholdsAt(scores, tau)[target];
  const pose = useMemo(() => poseAt(level, cut, rule), [level, cut, rule]);
  const winners = useMemo(() => winnersOf(column, newLabels), [column, newLabels]);

  const axis = useMemo(() => drawAxis(column, pose.z), [column, pose.z]);
  const dots = useMemo((): Draw => {
    const parts = [drawCut(column, pose), drawDots(column, pose, winners, spriteOf)];
    return (context, palette) => {
      for (const draw of parts) draw(context, palette);
    };
  }, [column, pose, winners, spriteOf]);
  const markedName = markedRow === undefined ? '' : shown.nameOf(markedRow);
  const marked = useMemo(
    () => (markedRow === undefined ? NOTHING : drawMarked(column, pose, markedRow, markedName, spriteOf)),
    [column, pose, markedRow, markedName, spriteOf],
  );

  const rowAt = (event: MouseEvent) =>
    nearest(
      [...winners, ...column.shown],
      (row) => placeOf(column, pose, row),
      pointerAt(event),
      column.radius + 9,
    );
  return (
    <div className="column" data-stage={stage}>
      <div ref={box} className="picture">
        <div
          className="fill column-dots"
          role="img"
          aria-label={`${plural(scores.labels.length, 'sample')} in a lane for each label, by how much they look like ${nameClass(classNames, target)}`}
          onPointerMove={(event) => shown.onHover(rowAt(event))}
          onPointerLeave={() => shown.onHover(undefined)}
          onPointerUp={(event) => {
            const row = rowAt(event);
            if (row !== undefined) shown.onSelect(row);
          }}
        >
          <Layer size={size} draw={axis} />
          <Layer size={size} draw={dots} />
          <Layer size={size} draw={marked} />
        </div>
        <LaneLabels
          {...{ column, classNames }}
          width={size.width}
          isAlongZ={pose.z > 0.5}
          isWeighed={pose.weight > 0}
          showsCounts={!isTerse || stage === 'weight'}
        />
        {pose.threshold > 0.5 && <Threshold {...{ column, cut, tau }} />}
      </div>
      {!isTerse && (
        <Legend>
          <li>{spriteOf ? 'Pictures' : 'Dots'} are samples; tall piles are squeezed</li>
          {pose.tanh > 0 && <LineKey>height: its chance, from 0 to 1</LineKey>}
          {pose.weight > 0 && <LineKey colour="var(--line)">before ϖ</LineKey>}
          {pose.rings > 0 && (
            <RingKey colour={classColour(target)}>re-labelled {nameClass(classNames, target)}</RingKey>
          )}
        </Legend>
      )}
    </div>
  );
}
