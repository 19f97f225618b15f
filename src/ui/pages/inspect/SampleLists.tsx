/** A titled group of samples: thumbnails for images, and otherwise rows. It shows a few, and more on request. */
import { type CSSProperties, type ReactNode, useState } from 'react';
import { type Dataset, originOf } from '../../../data/dataset';
import { fixed } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { useBox } from '../../kit/canvas';
import { Thumbnail } from '../../kit/Thumbnail';

import { selectSample } from '../../state/actions';
import type { DrawnMove } from '../../state/moves';
import { selectedSample, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import type { Comparison } from './use-comparison';
import { namesOf } from './words';

/** A thumbnail and its gap, in drawing units. */
const THUMBNAIL = 38;

const MORE_LINES = 6;

interface Heading {
  title: ReactNode;
  /** Of the list, for a screen reader. */
  name: string;
  /** Of thumbnails or rows, before any more are asked for. Their room is kept, so that no button moves. */
  lines: number;
  /** Beside the title. */
  children?: ReactNode;
}

function Group<Item>({
  title,
  name,
  lines: firstLines,
  children,
  items,
  show,
}: Heading & { items: readonly Item[]; show(item: Item): ReactNode }) {
  const isGallery = usePopulation().dataset.image !== undefined;

  const [box, { width }] = useBox();
  const [added, setAdded] = useState(0);
  const lines = firstLines + added;
  const shown = items.slice(0, lines * (isGallery ? Math.max(Math.floor(width / THUMBNAIL), 1) : 1));
  const hasMore = shown.length < items.length;
  const verb = hasMore ? (lines === 0 ? 'Show' : 'More') : 'Fewer';
  return (
    <div ref={box} className="sample-group">
      <div className="sample-group-head">
        <h3>{title}</h3>
        {(hasMore || added > 0) && (
          <button
            type="button"
            className="link"
            aria-label={`${verb}: ${name}`}
            data-no-picture
            onClick={() => setAdded(hasMore ? 2 * added + MORE_LINES : 0)}
          >
            {verb}
          </button>
        )}
        {children}
      </div>
      <ul
        className={isGallery ? 'sample-gallery' : 'sample-rows'}
        style={{ '--lines': firstLines } as CSSProperties}
        aria-label={name}
      >
        {shown.map(show)}
      </ul>
    </div>
  );
}

/** Where the user would look for it: in their own file, if it came from one. */
function nameOf(dataset: Dataset, side: 'train' | 'test', sample: number): string {
  const origin = originOf(dataset, sample, side);
  if (origin?.row === undefined)
    return origin?.file ?? `${side === 'test' ? 'Test sample' : 'Sample'} no. ${sample}`;
  return `Data row ${origin.row}${dataset.origins?.files.length === 1 ? '' : ` of ${origin.file}`}`;
}

interface SampleProps {
  side: 'train' | 'test';
  sample: number;
  from: number;
  to: number;
}

function Sample({ side, sample, from, to }: SampleProps) {
  const population = usePopulation();
  const { dataset } = population;
  const { classes } = namesOf(population);
  if (dataset.image) return <Thumbnail samples={dataset[side]} shape={dataset.image} row={sample} />;
  return (
    <>
      <bdi>{nameOf(dataset, side, sample)}</bdi>
      <ClassName label={from} names={classes} /> → <ClassName label={to} names={classes} />
    </>
  );
}

export function TestSamples({
  rows,
  comparison,
  ...heading
}: Heading & { rows: number[]; comparison: Comparison }) {
  const { dataset } = usePopulation();
  const show = (sample: number) => {
    const [from, to] = [comparison.before.predicted[sample], comparison.after.predicted[sample]];
    const words = `${nameOf(dataset, 'test', sample)}: taken for ${dataset.classes[from]} before, and for ${dataset.classes[to]} now`;
    return (
      <li key={sample}>
        <span role="img" title={words} aria-label={words}>
          <Sample side="test" {...{ sample, from, to }} />
        </span>
      </li>
    );
  };
  return <Group {...heading} items={rows} show={show} />;
}

/** Each opens "Why this label?", unless its label came from a file. */
export function MovedSamples({ moves, ...heading }: Heading & { moves: DrawnMove[] }) {
  const { dataset, clientNames } = usePopulation();
  const selected = useStore(selectedSample);
  const show = ({ sample, client, from, to, rate, isForbidden }: DrawnMove) => {
    const words = [
      `${nameOf(dataset, 'train', sample)}, client ${clientNames[client]}: ${dataset.classes[from]} to ${dataset.classes[to]}`,
      rate !== undefined && `chance ${fixed(rate, 2)}`,
      isForbidden && 'forbidden',
    ]
      .filter(Boolean)
      .join(', ');
    return (
      <li key={sample} data-forbidden={isForbidden || undefined}>
        <button
          type="button"
          title={words}
          aria-label={words}
          aria-pressed={sample === selected}
          disabled={rate === undefined}
          onClick={() => selectSample(sample)}
        >
          <Sample side="train" {...{ sample, from, to }} />
        </button>
      </li>
    );
  };
  return <Group {...heading} items={moves} show={show} />;
}
