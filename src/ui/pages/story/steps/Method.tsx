/** The four steps that follow one sample from the model's belief to its chance of a new label. */
import type { ReactNode } from 'react';
import { fixed } from '../../../../text/format';
import { clientTag } from '../../../../text/markup';
import { ClassName } from '../../../kit/ClassMark';
import { classColour } from '../../../kit/class-style';
import { Key, Legend } from '../../../kit/Legend';
import { Thumbnail } from '../../../kit/Thumbnail';
import type { MapName } from '../../../panels/reallocator/ranked-layout';
import { setView } from '../../../state/actions';
import type { Frame } from '../../../state/frame';
import { markAs, useIs } from '../../../state/story';
import { nextPeer, struckRow } from '../facts/marked-sample';
import { Bar, Bars } from '../figures/Bars';
import { GrowingMaps } from '../figures/GrowingMaps';
import { Whereabouts } from '../figures/Whereabouts';
import { Prose } from '../parts/Prose';
import { Slide, useFigureSize } from '../parts/Slide';
import { type Marking, useMarked } from '../parts/use-marked';
import { useTauTask } from '../parts/use-tau-task';
import { useIsTouch } from '../parts/use-touch';
import {
  noticeBelief,
  noticeChance,
  noticeThreshold,
  noticeZ,
  tellBelief,
  tellChance,
  tellThreshold,
  tellZ,
} from '../words/method';

/** In drawing units: the least width for two pictures side by side, and the least height of a map under another. */
const SIDE_BY_SIDE = 600;
const LEAST_MAP = 190;
const MOST_BELIEFS = 4;

type FigureProps = Marking & { frame: Frame; map?: MapName };

function Beliefs({ frame, sides, marked: { scores, row, label, target, sample } }: FigureProps) {
  const { classes, image, train } = frame.population.dataset;
  const belief = (of: number) => scores.posteriors[row * scores.classes + of];
  const likeliest = [...sides.all].sort((a, b) => belief(b) - belief(a));
  const shown = [...new Set([label, target, ...likeliest])].slice(0, MOST_BELIEFS).sort((a, b) => a - b);
  return (
    <div className="story-beliefs">
      {image && <Thumbnail samples={train} shape={image} row={sample} />}
      <Bars>
        <p>Q for the marked sample</p>
        {shown.map((of) => (
          <Bar
            key={of}
            name={<ClassName label={of} names={classes} />}
            value={100 * belief(of)}
            reading={fixed(belief(of), 3)}
            colour={classColour(of)}
          />
        ))}
      </Bars>
    </div>
  );
}

function MethodFigure(props: FigureProps) {
  const { map, marked } = props;
  const { width, height } = useFigureSize();
  const isAcross = width >= SIDE_BY_SIDE && width > height;
  const room = isAcross ? height : Math.min(height - LEAST_MAP, 0.55 * height);
  return (
    <div className="story-method" data-across={isAcross || undefined}>
      {map ? <GrowingMaps {...props} upTo={map} room={room} /> : <Beliefs {...props} />}
      <div className="story-card">
        <Whereabouts {...props} />
        <Legend>
          <Key
            narrow
            swatch={<circle cx={10} cy={6} r={5} fill="none" stroke="var(--text)" strokeWidth={1.8} />}
          >
            the marked sample
          </Key>
          <li>
            <span>
              <Prose>
                {map ? 'glow: as strong as in the heatmap' : `bold dots: ${clientTag(marked.client)}`}
              </Prose>
            </span>
          </li>
          {props.frame.picture.kind !== 'plane' && <li>further right: more like a rare class</li>}
        </Legend>
      </div>
    </div>
  );
}

/** For those with no pointer: marks one telling row, or else goes back to the story's own example. */
function MarkButton({ marking, row, children }: { marking: Marking; row?: number; children: ReactNode }) {
  const goesBack = marking.isPicked && (row === undefined || row === marking.marked.row);
  const press = () => {
    markAs('tried');
    if (goesBack) setView({ sample: undefined });
    else if (row !== undefined) marking.mark(row);
  };
  return (
    (goesBack || row !== undefined) && (
      <button type="button" onClick={press}>
        {goesBack ? 'Back to the example' : children}
      </button>
    )
  );
}

/** Marking a sample counts as trying this step's task, and not that of the next. */
function useMarkingTask(frame: Frame): Marking & { isTried: boolean; verb: string } {
  const marking = useMarked(frame);
  const mark: Marking['mark'] = (...chosen) => {
    markAs('tried');
    marking.mark(...chosen);
  };
  return { ...marking, mark, isTried: useIs('tried'), verb: useIsTouch() ? 'Tap' : 'Click' };
}

export function Belief({ frame }: { frame: Frame }) {
  const marking = useMarkingTask(frame);
  const { marked, isPicked, verb } = marking;
  const task = {
    ask: `${verb} another bold dot, and watch the bars.`,
    noticed: isPicked && noticeBelief(marked),
    controls: (
      <MarkButton marking={marking} row={nextPeer(marked)}>
        Mark another
      </MarkButton>
    ),
  };
  return (
    <Slide told={tellBelief(frame, marked)} task={task}>
      <MethodFigure frame={frame} {...marking} />
    </Slide>
  );
}

export function ZScore({ frame }: { frame: Frame }) {
  const marking = useMarkingTask(frame);
  const { marked, isTried, verb } = marking;
  const task = {
    ask: `${verb} along a row, and see where each sample lies on the map.`,
    noticed: isTried && noticeZ(marked),
    controls: (
      <MarkButton marking={marking} row={nextPeer(marked)}>
        Mark another
      </MarkButton>
    ),
  };
  return (
    <Slide told={tellZ(marked)} task={task}>
      <MethodFigure frame={frame} {...marking} map="z" />
    </Slide>
  );
}

export function Threshold({ frame }: { frame: Frame }) {
  const marking = useMarked(frame);
  const task = useTauTask('Drag τ, and watch the glow on the map.', noticeThreshold(marking.marked));
  return (
    <Slide told={tellThreshold(marking.marked)} task={task}>
      <MethodFigure frame={frame} {...marking} map="tanh" />
    </Slide>
  );
}

export function Chance({ frame }: { frame: Frame }) {
  const marking = useMarkingTask(frame);
  const { marked, isTried } = marking;
  const task = {
    ask: 'Why are there gaps in the chance, left of the line? Mark one, and see.',
    noticed: isTried && noticeChance(marked),
    controls: (
      <MarkButton marking={marking} row={struckRow(marked)}>
        Mark a gap
      </MarkButton>
    ),
  };
  return (
    <Slide told={tellChance(marked)} task={task}>
      <MethodFigure frame={frame} {...marking} map="chance" />
    </Slide>
  );
}
