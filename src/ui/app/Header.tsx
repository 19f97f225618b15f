import './header.css';
import { ALGORITHMS } from '../../algorithms/registry';
import { ChoiceSelect } from '../features/settings/ChoiceSelect';
import type { Page } from '../panels/plug-in';
import { Slot } from '../panels/Slot';
import { setView } from '../state/actions';
import { useStore } from '../state/store';
import { EngineStatus } from './EngineStatus';
import { MoreMenu } from './MoreMenu';
import { PAGES_OF_THE_RUN, SECTIONS } from './sections';

function Tab({ title, page, isCurrent }: { title: string; page: string; isCurrent: boolean }) {
  return (
    <button
      type="button"
      aria-current={isCurrent ? 'page' : undefined}
      onClick={() => setView({ page: page === 'lab' ? undefined : page })}
    >
      {title}
    </button>
  );
}

/** The Lab keeps its first screen calm, and offers the algorithm beside the federation. */
function RunChoices({ hasAlgorithm }: { hasAlgorithm: boolean }) {
  const summary = useStore(({ experiment }) => ALGORITHMS[experiment.algorithm.name].summary);
  return (
    <div className="header-choices changes-setup">
      {hasAlgorithm && <ChoiceSelect path="algorithm.name" title={summary} />}
      <ChoiceSelect path="data.source" />
    </div>
  );
}

export function Header({ pages, current }: { pages: Page[]; current: Page }) {
  const section = SECTIONS.find((one) => one.pages.includes(current.name));
  const siblings = section?.pages.flatMap((name) => pages.filter((page) => page.name === name)) ?? [];
  return (
    <>
      <header className="header">
        <h1>
          FedReLa <span>Lab</span>
        </h1>
        <nav aria-label="Views">
          {SECTIONS.filter((one) => pages.some(({ name }) => name === one.pages[0])).map((one) => (
            <Tab key={one.title} title={one.title} page={one.pages[0]} isCurrent={one === section} />
          ))}
        </nav>
        <EngineStatus />
        {PAGES_OF_THE_RUN.includes(current.name) && <RunChoices hasAlgorithm={current.name !== 'lab'} />}
        <div className="header-actions">
          <Slot name="header" />
          <MoreMenu />
        </div>
      </header>
      {siblings.length > 1 && (
        <nav className="subnav" aria-label={`Pages of ${section?.title}`}>
          {siblings.map((page) => (
            <Tab
              key={page.name}
              title={page.title === section?.title ? 'This run' : page.title}
              page={page.name}
              isCurrent={page === current}
            />
          ))}
        </nav>
      )}
    </>
  );
}
