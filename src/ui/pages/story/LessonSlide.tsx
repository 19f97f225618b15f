import { useState } from 'react';
import { runCases } from '../../../experiment/lessons/lesson';
import { LESSONS } from '../../../experiment/lessons/lessons';
import type { LessonName } from '../../../experiment/lessons/scenes';
import { formatCount } from '../../../text/format';
import { classTag, clientTag } from '../../../text/markup';
import { LineKey } from '../../kit/Legend';
import type { Frame } from '../../state/frame';
import { mostFrequent } from '../../state/labels';
import { useStore } from '../../state/store';
import { useJob } from '../../state/use-job';
import { pageLab } from '../../state/workers/page-lab';
import { type Ground, planeGround } from './facts/ground';
import { Card, ContenderCard } from './figures/Card';
import { Scatter } from './figures/Scatter';
import { RetrainedKeys, SceneLegend } from './figures/SceneLegend';
import { TradeChart } from './figures/TradeChart';
import { Prose } from './parts/Prose';
import { Slide } from './parts/Slide';
import { type ShownContender, withPicture } from './parts/use-contender';
import { useTauTask } from './parts/use-tau-task';

/** One client's own samples. The choice holds while τ moves. */
function Spotlight({
  contender,
  moves,
  ground,
}: {
  contender: ShownContender;
  moves: ShownContender['moves'];
  ground: Ground;
}) {
  const busiest = mostFrequent(moves.map((move) => move.client));
  const [kept, keep] = useState(busiest);
  if (kept === undefined && busiest !== undefined) keep(busiest);
  if (kept === undefined) return null;
  const holds = contender.population.clientCounts[kept].map(
    (count, label) => `${formatCount(count)} of ${classTag(label)}`,
  );
  return (
    <Card title={<Prose>{clientTag(kept)}</Prose>} note={<Prose>{`holds ${holds.join(', ')}`}</Prose>}>
      <Scatter
        label="This client's samples, and the labels that it changed"
        {...{ ...contender, ground }}
        picture={undefined}
        client={kept}
      />
    </Card>
  );
}

export function LessonSlide({ name, frame }: { name: LessonName; frame: Frame }) {
  const lesson = LESSONS[name];
  const choices = useStore((state) => state.choices);
  const { key, deployment } = frame.federation;
  const { result: contenders, failure } = useJob({
    key: `lesson ${name} ${key} ${JSON.stringify(choices)}`,
    series: `lesson ${name} ${key}`,
    async run({ signal }) {
      const trained = await runCases(pageLab(), lesson, choices, deployment.engine, signal);
      return Promise.all(trained.map((contender) => withPicture(contender, signal)));
    },
  });
  const task = useTauTask(lesson.ask);
  const finding = contenders ? lesson.finding(contenders) : 'Training…';
  const text = [
    `{strong:${lesson.question}} ${lesson.setting}`,
    finding,
    contenders && lesson.detail?.(contenders),
  ];
  // Every lesson's scene is 2-D.
  const ground = planeGround(frame) as Ground;
  return (
    <Slide told={{ title: lesson.title, text, gist: finding }} task={task} failure={failure}>
      <div className="story-row">
        {lesson.showsTrade && (
          <div className="story-main">
            <TradeChart frame={frame} />
          </div>
        )}
        {contenders && lesson.spotlight && (
          <Spotlight contender={contenders[0]} moves={lesson.spotlight(contenders[0])} ground={ground} />
        )}
        {lesson.cases.map(({ title }, at) => (
          <ContenderCard
            key={title}
            title={title}
            contender={contenders?.[at]}
            ground={ground}
            showsBest={lesson.showsTrade}
          />
        ))}
      </div>
      <SceneLegend>
        {lesson.showsTrade && (
          <LineKey colour="var(--muted)" dash="2 3">
            best boundary
          </LineKey>
        )}
        <RetrainedKeys />
      </SceneLegend>
    </Slide>
  );
}
