/** One loop: see what went wrong, find the labels behind it, forbid them, and compare. */
import './inspect.css';
import { Suspense } from 'react';
import { lazy } from '../../kit/lazy';
import { LargeControls } from '../../panels/form';
import { TauSlider } from '../../panels/tau/TauSlider';
import { WorkStatus } from '../../panels/transport/WorkStatus';
import { setView } from '../../state/actions';
import { selectedSample } from '../../state/selectors';
import { useStore } from '../../state/store';
import { Answer, Gist } from './Answer';
import { ChangesPanel } from './ChangesPanel';
import { ClientTable } from './ClientTable';
import { LabelFiles } from './LabelFiles';
import { MatrixPanel } from './MatrixPanel';
import { RulePanel } from './RulePanel';
import { SamplesPanel } from './SamplesPanel';
import { type Compared, useComparison } from './use-comparison';
import { VetoBar } from './VetoBar';

const SampleSheet = lazy(() => import('../../panels/sample/SampleSheet'));
const RankingPanel = lazy(() => import('./RankingPanel'));

const PANELS = ['changes', 'matrix', 'samples', 'rule', 'client-table', 'ranking'];

function Sample() {
  const isShown = useStore((state) => selectedSample(state) !== undefined);
  return <Suspense>{isShown && <SampleSheet />}</Suspense>;
}

function Controls() {
  const hasRun = useStore(({ frame }) => frame !== undefined);
  return (
    <div className="inspect-controls">
      <TauSlider calm />
      {hasRun && <VetoBar />}
    </div>
  );
}

/** These are made once, so that an answer from the workers does not render them again. */
const CONTROLS = <Controls />;
const UNDER_LARGE = (
  <>
    {CONTROLS}
    <WorkStatus />
    <Sample />
  </>
);
const TOOLS = (
  <div className="inspect-tools">
    <RulePanel />
    <ClientTable />
    <LabelFiles />
  </div>
);

function Waiting() {
  const forkRound = useStore(({ experiment }) => experiment.relabel.round);
  const isLookingBack = useStore(({ frame, view }) => view.round !== undefined && frame && !frame.fedrela);
  const isBusy = useStore(({ busy }) => busy);
  return (
    <div className="inspect-answer">
      <h2>Who gains from the new labels, and who loses?</h2>
      <p>
        The labels change at round {forkRound}.{' '}
        {isLookingBack ? (
          <button type="button" className="link" onClick={() => setView({ round: undefined })}>
            Go to the last round
          </button>
        ) : isBusy ? (
          'The answer comes once training has passed it.'
        ) : (
          'There is nothing to compare yet.'
        )}
      </p>
    </div>
  );
}

function Panels({ large, ...compared }: Compared & { large?: string }) {
  return (
    <LargeControls value={large && UNDER_LARGE}>
      <div className="inspect-panels">
        <ChangesPanel {...compared} />
        <Gist {...compared} />
        <MatrixPanel {...compared} />
        <SamplesPanel {...compared} />
        {!large && <Sample />}
        {TOOLS}
      </div>
      <Suspense>{large === 'ranking' && <RankingPanel {...compared} />}</Suspense>
    </LargeControls>
  );
}

export default function InspectPage() {
  const { comparison, isOld, failure } = useComparison();
  const large = useStore(({ view }) => comparison && PANELS.find((name) => name === view.panel));
  return (
    <div className="inspect">
      {comparison ? <Answer {...{ comparison, isOld }} /> : <Waiting />}
      {!large && CONTROLS}
      {!large && <WorkStatus />}
      {failure && (
        <p className="panel-fault" role="alert">
          The two runs cannot be compared. {failure}
        </p>
      )}
      {comparison && <Panels {...{ comparison, isOld, large }} />}
    </div>
  );
}
