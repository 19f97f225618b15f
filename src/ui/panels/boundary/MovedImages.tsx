import { classColour } from '../../kit/class-style';
import { Thumbnail } from '../../kit/Thumbnail';
import { selectSample } from '../../state/actions';
import type { Move } from '../../state/labels';
import { useFrame, usePopulation } from '../../state/selectors';

const SHOWN = 4;

/** The re-labelled images that looked most like their new class, framed in its colour. */
export function MovedImages({ moves }: { moves: Move[] }) {
  const { image, train, classes } = usePopulation().dataset;
  const scores = useFrame((frame) => frame.scores);
  if (!image) return null;
  const posterior = ({ client, row, to }: Move) =>
    scores?.get(client)?.posteriors[row * classes.length + to] ?? 0;
  return (
    <div className="moved-images">
      {moves
        .toSorted((a, b) => posterior(b) - posterior(a))
        .slice(0, SHOWN)
        .map(({ sample, from, to }) => {
          const label = `Sample ${sample}, from ${classes[from]} to ${classes[to]}`;
          return (
            <button
              key={sample}
              type="button"
              aria-label={label}
              title={label}
              style={{ borderColor: classColour(to) }}
              onClick={() => selectSample(sample)}
            >
              <Thumbnail samples={train} shape={image} row={sample} />
            </button>
          );
        })}
    </div>
  );
}
