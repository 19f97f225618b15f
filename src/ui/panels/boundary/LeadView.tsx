/** The boundary for images and tables: one class against the best of the others. */
import './lead-view.css';
import { type ReactNode, useMemo } from 'react';
import { clamp, indices } from '../../../math/arrays';
import { countAhead, leadAxis, leadsOf, pileUp } from '../../../pictures/leads';
import { formatCount, percent } from '../../../text/format';
import { Layer, useBox } from '../../kit/canvas';
import { classColour } from '../../kit/class-style';
import { spriteOf } from '../../kit/sprites';
import type { LogitsPicture } from '../../state/frame';
import { usePopulation } from '../../state/selectors';
import { useBaselineName } from '../baseline-name';
import { useForm } from '../form';
import { useShownClass } from './ClassChoice';
import { drawPiles, type Piles } from './draw-piles';
import { MovedImages, MovedRings } from './MovedSamples';

/** In drawing units: the width of a pile of pictures, and of a plain one. */
const PILE_WIDTH = { images: 27, plain: 16 };

function Lane({ sides, label, ...drawn }: Piles & { sides: [ReactNode, ReactNode]; label: string }) {
  const [box, size] = useBox();
  const { axis, piles, baseline, colour, isOwn, spriteOf } = drawn;
  const draw = useMemo(
    () => drawPiles({ axis, piles, baseline, colour, isOwn, spriteOf }, size),
    [axis, piles, baseline, colour, isOwn, spriteOf, size],
  );
  return (
    <div ref={box} className="picture lane" data-lane={isOwn ? 'own' : 'others'}>
      <div className="fill" role="img" aria-label={label}>
        <Layer size={size} draw={draw} />
      </div>
      <p>
        <span>{sides[0]}</span> <b>{sides[1]}</b>
      </p>
    </div>
  );
}

export default function LeadView({ picture }: { picture: LogitsPicture }) {
  const [box, { width }] = useBox();
  const { test, classes, image } = usePopulation().dataset;
  const label = useShownClass();
  const [isLarge, baselineName] = [useForm() === 'large', useBaselineName()];
  const bins = clamp(Math.round(width / PILE_WIDTH[image ? 'images' : 'plain']), 8, 28);
  const { before, own, others, axis } = useMemo(() => {
    const before = leadsOf(picture.baseline, classes.length, label);
    const own = indices(test.count).filter((row) => test.labels[row] === label);
    const others = indices(test.count).filter((row) => test.labels[row] !== label);
    return { before, own, others, axis: leadAxis(before, own.length > 0 ? own : others, bins) };
  }, [picture.baseline, classes, test, label, bins]);
  const after = useMemo(
    () => picture.fedrela && leadsOf(picture.fedrela, classes.length, label),
    [picture.fedrela, classes, label],
  );
  const [ownPiles, otherPiles] = useMemo(
    () =>
      [own, others].map((rows) => {
        // Most of the others lie far to the left, and a pile of them all would dwarf those near the line.
        const pile = (leads: Float32Array) =>
          pileUp(
            leads,
            rows === own ? rows : rows.filter((row) => leads[row] >= -axis.below * axis.step),
            axis,
          );
        return { axis, piles: pile(after ?? before), baseline: after && pile(before), isOwn: rows === own };
      }),
    [own, others, axis, before, after],
  );
  const sprites = useMemo(() => image && ((row: number) => spriteOf(test, image, row)), [test, image]);

  const tally = (rows: number[], write: (count: number) => string) =>
    [before, ...(after ? [after] : [])].map((leads) => write(countAhead(leads, rows))).join(' → ');
  const [found, alarms] = [
    tally(own, (count) => percent((100 * count) / own.length)),
    tally(others, formatCount),
  ];
  const shared = { colour: classColour(label), spriteOf: sprites };
  return (
    <div ref={box} className="lead-view">
      <Lane
        {...{ ...shared, ...ownPiles }}
        label={`Test samples of this class. Recognised: ${found}`}
        sides={[
          own.length > 0 ? '← taken for something else' : 'This class has no test sample.',
          isLarge ? `recognised: ${found}` : 'recognised →',
        ]}
      />
      {(isLarge || !image) && (
        <Lane
          {...{ ...shared, ...otherPiles }}
          label={`Test samples of other classes. False alarms: ${alarms}`}
          sides={['other classes, near the line', isLarge ? `false alarms: ${alarms}` : 'false alarms →']}
        />
      )}
      <MovedRings {...{ label, axis, isLarge }} />
      <p className="panel-caption">
        Test {image ? 'pictures' : 'samples'}.{after && ` Dashed: ${baselineName}.`}
      </p>
      {image && <MovedImages {...{ label, image }} />}
    </div>
  );
}
