import { type Accuracy, meanOfKnown } from '../../../../experiment/results/metrics';
import { measuresOf } from '../../../../experiment/setup/groups';
import type { Population } from '../../../../experiment/setup/population';
import { trainAlone } from '../../../../experiment/training/train-alone';
import { argmax, indices } from '../../../../math/arrays';
import { percent } from '../../../../text/format';
import { classTag, clientTag } from '../../../../text/markup';
import { ClassName } from '../../../kit/ClassMark';
import { classColour } from '../../../kit/class-style';
import { LineKey } from '../../../kit/Legend';
import { selectClient } from '../../../state/actions';
import type { Frame } from '../../../state/frame';
import { pickedClient } from '../../../state/selectors';
import { useStore } from '../../../state/store';
import { planePicture } from '../../../state/training/pictures';
import { useJob } from '../../../state/use-job';
import { planeGround } from '../facts/ground';
import { Card } from '../figures/Card';
import { Scatter } from '../figures/Scatter';
import { SceneLegend } from '../figures/SceneLegend';
import { ScoreBar } from '../figures/Scores';
import { Prose } from '../parts/Prose';
import { Slide } from '../parts/Slide';
import { tellAlone } from '../words/problem';
import { ClientChoice } from './ClientChoice';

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
    <dl className="story-class-scores">
      {rows.map(({ key, name, classes, colour }) => {
        const value = meanOfKnown(classes.map((label) => accuracy.perClass[label]));
        return (
          <div key={key}>
            <dt>{name}</dt>
            <dd>
              <ScoreBar value={value ?? 0} colour={colour} />
              {percent(value)} right
            </dd>
          </div>
        );
      })}
    </dl>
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
  const missed =
    alone && indices(population.trainCounts.length).filter((label) => alone.accuracy.perClass[label] === 0);
  const task = {
    ask: 'See how another hospital would do by itself.',
    noticed:
      isPicked &&
      missed &&
      `Alone, ${clientTag(client)} gets ${missed.length > 0 ? `no test of ${classTag(missed)} right` : 'some tests of every class right'}.`,
    controls: <ClientChoice among={active} client={client} onChoose={selectClient} />,
  };
  return (
    <Slide told={tellAlone(frame, client, alone?.accuracy)} task={task} failure={failure}>
      <div className="story-row story-pair">
        <Card
          title={<Prose>{`${clientTag(client)} alone`}</Prose>}
          note={alone ? `${percent(alone.accuracy.overall)} overall` : 'training…'}
        >
          {ground && alone && (
            <Scatter
              label="Its own samples, and the boundaries that it learns from them"
              {...{ population, ground, client }}
              picture={alone.picture}
            />
          )}
          {alone && <ClassScores population={population} accuracy={alone.accuracy} />}
        </Card>
        <Card title="All together" note={`${percent(frame.baseline.overall)} overall`}>
          {ground && (
            <Scatter
              label="All samples, and the boundaries that the clients learn together"
              {...{ population, ground }}
            />
          )}
          <ClassScores population={population} accuracy={frame.baseline} />
        </Card>
      </div>
      <SceneLegend>{ground && <LineKey dash="6 3">the model's boundary</LineKey>}</SceneLegend>
    </Slide>
  );
}
