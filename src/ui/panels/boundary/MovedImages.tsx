import './moved-images.css';
import { useMemo } from 'react';
import type { ImageShape } from '../../../data/dataset';
import { plural } from '../../../text/format';
import { useBox } from '../../kit/canvas';
import { classColour } from '../../kit/class-style';
import { Thumbnail } from '../../kit/Thumbnail';
import { selectSample } from '../../state/actions';
import type { Move } from '../../state/labels';
import { liveLabelling, useFrame, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';

/** In drawing units, with its caption. */
const IMAGE_WIDTH = 52;

/** The training images that took a class's label and looked most like it, each named by what it really is. */
export function MovedImages({ label, image }: { label: number; image: ImageShape }) {
  const [box, { width }] = useBox();
  const { train, classes } = usePopulation().dataset;
  const scores = useFrame((frame) => frame.scores);
  const all = useStore((state) => liveLabelling(state)?.moves);
  const moves = useMemo(() => {
    const belief = ({ client, row }: Move) =>
      scores?.get(client)?.posteriors[row * classes.length + label] ?? 0;
    return (all ?? []).filter(({ to }) => to === label).sort((a, b) => belief(b) - belief(a));
  }, [all, scores, classes, label]);
  return (
    <div className="moved-images">
      <p>{plural(moves.length, 'training image')} got this label</p>
      <div ref={box}>
        {moves.slice(0, Math.floor(width / IMAGE_WIDTH)).map(({ sample, from }) => {
          const words = `Sample no. ${sample}: ${classes[from]}, re-labelled ${classes[label]}`;
          return (
            <button
              key={sample}
              type="button"
              aria-label={words}
              title={words}
              onClick={() => selectSample(sample)}
            >
              <span style={{ borderColor: classColour(label) }}>
                <Thumbnail samples={train} shape={image} row={sample} />
              </span>
              <bdi>{classes[from]}</bdi>
            </button>
          );
        })}
      </div>
    </div>
  );
}
