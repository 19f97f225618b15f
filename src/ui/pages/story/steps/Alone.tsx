import { type Accuracy, meanOfKnown } from '../../../../experiment/results/metrics';
import { measuresOf } from '../../../../experiment/setup/groups';
import type { Population } from '../../../../experiment/setup/population';
import { trainAlone } from '../../../../experiment/training/train-alone';
import { argmax } from '../../../../math/arrays';
import { clientTag } from '../../../../text/markup';
import { ClassName } from '../../../kit/ClassMark';
import { classColour } from '../../../kit/class-style';
import { Legend, LineKey } from '../../../kit/Legend';
import { selectClient } from '../../../state/actions';
import type { Frame } from '../../../state/frame';
import { pickedClient } from '../../../state/selectors';
import { useStore } from '../../../state/store';
import { planePicture } from '../../../state/training/pictures';
import { useJob } from '../../../state/use-job';
import { planeGround } from '../facts/ground';
import { Bar, Bars } from '../figures/Bars';
import { Card } from '../figures/Card';
import { Scatter } from '../figures/Scatter';
import { Prose } from '../parts/Prose';
import { Slide } from '../parts/Slide';
import { noticeAlone, tellAlone } from '../words/problem';

/** Past this many classes, their groups stand for them. */
const MOST_BARS = 10;

function ClassScores({ population, accuracy }: { population: Population; accuracy: Accuracy }) {
  const { classes } = population.dataset;
  const rows =
    classes.length > MOST_BARS
      ? measuresOf(population).map(({ title, classes }) => ({
          key: title,
          name: title,
          classes,
          colour: undefined,
        }))
      : classes.map((key, label) => ({
          key,
          name: <ClassName label={label} names={classes} />,
          classes: [label],
          colour: classColour(label),
        }));
  return (
    <Bars>
      {rows.map(({ key, classes, ...bar }) => (
        <Bar key={key} {...bar} value={meanOfKnown(classes.map((label) => accuracy.perClass[label]))} />
      ))}
    </Bars>
  );
}

/** Among clients with enough samples to look at, the one that lacks most classes. */
function loneliest({ clientCounts, clientRows }: Population): number {
  const enough = Math.max(...clientRows.map((rows) => rows.length)) / 5;
  const lacks = (client: number) => clientCounts[client].filter((count) => count === 0).length;
  return argmax(
    clientRows.map(({ length }, client) => (length < enough ? -1 : lacks(client) + length / (6 * enough))),
  );
}

export function Alone({ frame }: { frame: Frame }) {
  const { federation, population, experiment } = frame;
  const { active } = federation.deployment;
  const picked = useStore(pickedClient);
  const isPicked = picked !== undefined && active.includes(picked);
  const client = isPicked ? picked : loneliest(population);
  const ground = planeGround(frame);
  const key = `alone ${federation.key} ${experiment.training.rounds} ${client}`;
  const { result: alone, failure } = useJob({
    key,
    series: key,
    async run({ signal }) {
      const { weights, accuracy } = await trainAlone(federation, client, experiment.training.rounds, signal);
      return { accuracy, picture: ground && (await planePicture(frame, { baseline: weights })) };
    },
  });
  const task = {
    ask: 'See how another hospital would do by itself.',
    noticed: isPicked && alone && noticeAlone(client, alone.accuracy),
    controls: (
      <button
        type="button"
        onClick={() => selectClient(active[(active.indexOf(client) + 1) % active.length])}
      >
        Another client
      </button>
    ),
  };
  return (
    <Slide told={tellAlone(frame, client, alone?.accuracy)} task={task} failure={failure}>
      <div className="story-row" data-across>
        <Card title={<Prose>{`${clientTag(client)} alone`}</Prose>} note={!alone && 'no result yet'}>
          {ground && alone && (
            <Scatter
              label="Its own samples, and the boundaries that it learns from them"
              {...{ ground, client }}
              picture={alone.picture}
            />
          )}
          {alone && <ClassScores population={population} accuracy={alone.accuracy} />}
        </Card>
        <Card title="All together">
          {ground && (
            <Scatter
              label="All samples, and the boundaries that the clients learn together"
              ground={ground}
            />
          )}
          <ClassScores population={population} accuracy={frame.baseline} />
        </Card>
      </div>
      <Legend>
        {ground && <LineKey dash="6 3">boundary</LineKey>}
        <li>bars: test samples that it gets right</li>
      </Legend>
    </Slide>
  );
}
