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
import { useFrame, usePopulation } from '../../state/selectors';
import { type Curve, RankingChart } from './RankingChart';

/** The sentence's bootstrap would slow a drag, so it waits for a pause. */
const PAUSE_MS = 150;

function useRanking(arm: Curve['arm'], logits: Float32Array | undefined, label: number) {
  const { test, classes } = usePopulation().dataset;
  return useMemo(() => {
    const ranking = logits && rankingOf(leadsOf(logits, classes.length, label), test.labels, label);
    return ranking && { arm, ranking, ...curveOf(ranking) };
  }, [arm, logits, label, test, classes]);
}

function useAnswer(before?: Ranking, after?: Ranking): string | undefined {
  const actor = useFrame(({ experiment }) => actorOf(experiment));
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

export function RankingPanel({ baseline, fedrela }: { baseline: Float32Array; fedrela?: Float32Array }) {
  const label = useShownClass();
  const name = nameClass(usePopulation().dataset.classes, label);
  const names = { baseline: 'baseline', fedrela: useArmName() };
  const [before, after] = [useRanking('baseline', baseline, label), useRanking('fedrela', fedrela, label)];
  const curves = useMemo(() => [before, after].filter((curve) => curve !== undefined), [before, after]);
  const answer = useAnswer(before?.ranking, after?.ranking);
  const note = after
    ? (answer ?? 'Comparing the two rankings…')
    : 'What every threshold would give. A better ranking lifts the curve; a lower threshold only slides the dot along it.';
  const dots = curves.map(({ arm, working }) =>
    working
      ? `${names[arm]} works at recall ${percent(working.recall)}, precision ${percent(working.precision)}`
      : `${names[arm]} never picks it`,
  );
  return (
    <Panel name="ranking" title="Ranking, or threshold?" aside={<ClassChoice />} note={note}>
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
