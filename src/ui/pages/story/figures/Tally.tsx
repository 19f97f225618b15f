/** The labels in the circle, drawn and counted. */
import { useMemo } from 'react';
import { ClassName } from '../../../kit/ClassMark';
import { type Draw, Layer } from '../../../kit/canvas';
import { classColour, traceMark } from '../../../kit/class-style';
import { usePlane } from '../../../panels/boundary/plane-space';
import type { Vote } from '../facts/vote';
import { usePopulationShown } from '../parts/population';

/** Rare samples are drawn large elsewhere, to be found. In the circle each has one vote, and one size. */
export function Voters({ samples }: { samples: number[] }) {
  const { size, place } = usePlane();
  const { labels } = usePopulationShown().dataset.train;
  const draw = useMemo(
    (): Draw => (context) => {
      for (const sample of samples) {
        const { x, y } = place(sample);
        context.beginPath();
        traceMark(context, labels[sample], x, y, size.height < 360 ? 2.6 : 3.4);
        context.fillStyle = classColour(labels[sample]);
        context.fill();
      }
    },
    [samples, labels, place, size],
  );
  return <Layer size={size} draw={draw} />;
}

/** With `after`, each count goes from the true labels to the new ones. */
export function Tally({ vote, after }: { vote: Vote; after?: number[] }) {
  const names = usePopulationShown().dataset.classes;
  return [vote.other, vote.rare].map((label) => (
    <span key={label}>
      {after && `${vote.counts[label]} → `}
      <b>{(after ?? vote.counts)[label]}</b> <ClassName {...{ label, names }} />
    </span>
  ));
}
