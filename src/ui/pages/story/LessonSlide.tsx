import { useState } from 'react';
import { LESSONS } from '../../../experiment/lessons/lessons';
import type { LessonName } from '../../../experiment/lessons/scenes';
import { formatCount } from '../../../text/format';
import { classTag, clientTag } from '../../../text/markup';
import { TauSlider } from '../../panels/tau/TauSlider';
import type { Frame } from '../../state/frame';
import { type Move, mostFrequent } from '../../state/labels';
import { type Ground, planeGround } from './facts/ground';
import { Card, CaseCard } from './figures/Card';
import { RetrainedLegend } from './figures/legends';
import { Scatter } from './figures/Scatter';
import { Prose } from './parts/Prose';
import { usePopulationShown } from './parts/population';
import { Slide } from './parts/Slide';
import { useCases } from './parts/use-contender';

/** The samples of the client with most of the `telling` moves. The choice holds while τ moves. */
function Spotlight({ moves, telling, ground }: { moves: Move[]; telling: Move[]; ground: Ground }) {
  const { clientCounts } = usePopulationShown();
  const busiest = mostFrequent(telling.map((move) => move.client));
  const [client, keep] = useState(busiest);
  if (client === undefined && busiest !== undefined) keep(busiest);
  if (client === undefined) return null;
  const holds = clientCounts[client].map((count, label) => `${formatCount(count)} of ${classTag(label)}`);
  return (
    <Card title={<Prose>{clientTag(client)}</Prose>}>
      <Scatter label="This client's samples, and its new labels" {...{ ground, moves, client }} />
      <p className="story-note">
        <Prose>{`It holds ${holds.join(' and ')}.`}</Prose>
      </p>
    </Card>
  );
}

export function LessonSlide({ name, frame }: { name: LessonName; frame: Frame }) {
  const lesson = LESSONS[name];
  const { result: contenders, isCurrent, failure } = useCases(lesson, frame);
  const finding = contenders ? lesson.finding(contenders) : 'The runs of this lesson have not finished.';
  // Every lesson's scene is 2-D.
  const ground = planeGround(frame) as Ground;
  return (
    <Slide
      told={{ title: lesson.title, text: [finding], gist: finding }}
      task={{ ask: lesson.ask, controls: <TauSlider plain /> }}
      isOld={!isCurrent}
      failure={failure}
    >
      <div className="story-row">
        {contenders && lesson.spotlight && (
          <Spotlight moves={contenders[0].moves} telling={lesson.spotlight(contenders[0])} ground={ground} />
        )}
        {lesson.cases.map(({ title }, at) => (
          <CaseCard
            key={title}
            {...{ title, ground }}
            contender={contenders?.[at]}
            measures={lesson.measures}
          />
        ))}
      </div>
      <RetrainedLegend />
    </Slide>
  );
}
