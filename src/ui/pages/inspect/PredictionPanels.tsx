import { useArmName } from '../../state/arm';
import { useStore } from '../../state/store';
import { ConfusionPanel, DifferencePanel, type NamedConfusion } from './ConfusionPanels';
import type { TestedArms } from './predictions';
import { RankingPanel } from './RankingPanel';

/** What the two models make of the test set. */
export function PredictionPanels({ arms: { result, failure, isPending } }: { arms: TestedArms }) {
  const arm = useArmName();
  const isBusy = useStore((state) => state.busy);
  if (!result) {
    const waiting = isBusy || isPending ? 'Testing the models…' : 'These settings gave no model to test.';
    return (
      <div className="inspect-row predictions" aria-busy={isPending}>
        <p className="panel-note">{failure ? `Testing failed: ${failure}` : waiting}</p>
      </div>
    );
  }
  const { baseline, fedrela } = result;
  const models: NamedConfusion[] = [{ key: 'baseline', name: 'Baseline', of: baseline.confusion }];
  if (fedrela) models.push({ key: 'fedrela', name: arm, of: fedrela.confusion });
  return (
    <div className="inspect-row predictions" aria-busy={isPending}>
      <RankingPanel baseline={baseline.logits} fedrela={fedrela?.logits} />
      <ConfusionPanel models={models} />
      {fedrela && (
        <DifferencePanel
          name="confusion-difference"
          title={`${arm} minus baseline`}
          before={baseline.confusion}
          after={fedrela.confusion}
        />
      )}
    </div>
  );
}
