import { inSentence, judgeRun } from '../../../experiment/findings/verdict';
import { REMEDIES } from '../../../federation/remedies';
import { lazy } from '../../kit/lazy';
import { WhenLoaded } from '../../kit/WhenLoaded';
import { setView } from '../../state/actions';
import { factsOf } from '../../state/facts';
import { useFrame } from '../../state/selectors';
import { useChecks } from '../claim/use-checks';
import { useForm } from '../form';
import { Panel } from '../Panel';
import { AccuracyTable } from './AccuracyTable';
import { ClassBars } from './ClassBars';

const Evidence = lazy(() => import('./Evidence'));

function EvidenceLink() {
  const { remedy, rivals } = useChecks();
  const frame = useFrame((whole) => whole);
  const facts = factsOf(frame);
  const best = facts && frame.fedrela && judgeRun(facts, { arm: frame.fedrela, rivals }).rival;
  return (
    <button type="button" className="link" onClick={() => setView({ panel: 'per-class' })}>
      False alarms, and the rival: {inSentence(REMEDIES[best ?? remedy].title)}
    </button>
  );
}

export function PerClassPanel() {
  const isLarge = useForm('per-class') === 'large';
  return (
    <Panel name="per-class" title="Accuracy by class" isText caption={!isLarge && <EvidenceLink />}>
      {isLarge ? (
        <WhenLoaded>
          <Evidence />
        </WhenLoaded>
      ) : (
        <ClassBars />
      )}
      <AccuracyTable />
    </Panel>
  );
}
