import { useEffect, useMemo, useState } from 'react';
import { actorOf } from '../../../experiment/findings/facts';
import { describeRanking } from '../../../experiment/findings/ranking';
import { leadsOf } from '../../../pictures/leads';
import { curveOf, type Ranking, rankingOf } from '../../../pictures/precision-recall';
import { nameClass } from '../../../text/class-names';
import { percent } from '../../../text/format';
import { Legend, LineKey, RingKey } from '../../kit/Legend';
import { ClassChoice, useShownClass } from '../../panels/boundary/ClassChoice';
import { Panel } from '../../panels/Panel';
import { useArmName } from '../../state/arm';
import { usePopulation } from '../../state/selectors';
import { logitsOf } from '../../state/training/pictures';
import { useJob } from '../../state/use-job';
import { type Curve, RankingChart } from './RankingChart';
import type { Compared, Comparison } from './use-comparison';

/** The sentence's bootstrap would slow a drag, so it waits for a pause. */
const PAUSE_MS = 150;

function useRanking(arm: Curve['arm'], logits: Float32Array | undefined, label: number) {
  const { test, classes } = usePopulation().dataset;
  return useMemo(() => {
    const ranking = logits && rankingOf(leadsOf(logits, classes.length, label), test.labels, label);
    return ranking && { arm, ranking, ...curveOf(ranking) };
  }, [arm, logits, label, test, classes]);
}

/** The subject's logits, and the baseline's whatever the reference, since the sentence speaks of that. */
function useLogits({ frame: { federation, round }, after }: Comparison) {
  return useJob({
    key: `logits ${federation.key} ${after.key} ${round}`,
    series: `logits ${federation.key}`,
    async run({ signal }) {
      const baseline = await federation.baseline.weightsAt(round, { signal });
      return Promise.all([baseline, after.weights].map((weights) => logitsOf(federation, weights)));
    },
  });
}

function useAnswer(actor: string, before?: Ranking, after?: Ranking): string | undefined {
  const [answer, setAnswer] = useState<{ before: Ranking; after: Ranking; text: string }>();
  useEffect(() => {
    if (!before || !after) return;
    const timer = setTimeout(
      () => setAnswer({ before, after, text: describeRanking(before, after, actor) }),
      PAUSE_MS,
    );
    return () => clearTimeout(timer);
  }, [before, after, actor]);
  return answer?.before === before && answer?.after === after ? answer?.text : undefined;
}

/** It has only a large form. */
export default function RankingPanel({ comparison, isOld }: Compared) {
  const { frame, fileName } = comparison;
  const { result: [baseline, fedrela] = [], isCurrent } = useLogits(comparison);
  const label = useShownClass();
  const name = nameClass(usePopulation().dataset.classes, label);
  const arm = useArmName();
  const names = { baseline: 'baseline', fedrela: fileName ?? arm };
  const [before, after] = [useRanking('baseline', baseline, label), useRanking('fedrela', fedrela, label)];
  const curves = useMemo(() => [before, after].filter((curve) => curve !== undefined), [before, after]);
  const answer = useAnswer(
    fileName ? 'This labelling' : actorOf(frame.experiment),
    before?.ranking,
    after?.ranking,
  );
  const note = `A better ranking lifts the curve, and a lower threshold only slides the dot along it. ${answer ?? ''}`;
  const dots = curves.map(({ arm, working }) =>
    working
      ? `${names[arm]} works at recall ${percent(working.recall)}, precision ${percent(working.precision)}`
      : `${names[arm]} never picks it`,
  );
  return (
    <Panel
      name="ranking"
      title="Ranking, or threshold?"
      aside={<ClassChoice />}
      note={note}
      isOld={isOld || !isCurrent}
    >
      <RankingChart curves={curves} label={`Precision against recall for ${name}: ${dots.join('; ')}`} />
      <Legend>
        {curves.map(({ arm, working }) => (
          <LineKey key={arm} colour={`var(--${arm})`} dash={arm === 'baseline' ? '5 3' : undefined}>
            {names[arm]}
            {!working && ', which never picks it'}
          </LineKey>
        ))}
        <RingKey>working point for {name}</RingKey>
      </Legend>
    </Panel>
  );
}
