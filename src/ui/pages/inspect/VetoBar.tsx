/** What is forbidden, and what the result is compared with. */
import { type ReactNode, useRef } from 'react';
import { readVetoes, writeVeto } from '../../../relabel/veto';
import { capitalised, formatCount } from '../../../text/format';
import { IconButton } from '../../kit/IconButton';
import { usePaging } from '../../kit/paging';
import { pin, setView } from '../../state/actions';
import { closeLabelFile, useFileArm } from '../../state/label-file';
import { allow, allowAll } from '../../state/moves';
import { pinnedTreatment, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { REFERENCE_NAMES, referenceOf, referencesOf } from './references';
import { vetoInWords } from './words';

const FIRST_CHIPS = 4;

function goToFormula(): void {
  setView({ panel: undefined });
  requestAnimationFrame(() => {
    document.querySelector('[data-panel="rule"]')?.scrollIntoView();
    document.querySelector<HTMLElement>('.formula input')?.focus({ preventScroll: true });
  });
}

function Chip({ children, action, onRemove }: { children: ReactNode; action: string; onRemove(): void }) {
  return (
    <li className="chip">
      <span className="chip-text">{children}</span>
      <IconButton icon="close" label={action} onClick={onRemove} />
    </li>
  );
}

function Chips() {
  const population = usePopulation();
  const vetoes = readVetoes(useStore(({ experiment }) => experiment.relabel.veto));
  const file = useFileArm();
  const { shown, more } = usePaging(vetoes, FIRST_CHIPS);
  const area = useRef<HTMLDivElement>(null);
  // The button goes with its chip, and the focus must not fall back to the top of the page.
  const keepingFocus = (remove: () => void) => () => {
    area.current?.focus({ preventScroll: true });
    remove();
  };
  return (
    <div ref={area} className="chips" tabIndex={-1}>
      {file && (
        <>
          <span>Trained on</span>
          <ul aria-label="File of new labels">
            <Chip action="Go back to the run’s own labels" onRemove={keepingFocus(closeLabelFile)}>
              <bdi>{file.name}</bdi>
            </Chip>
          </ul>
        </>
      )}
      {!file && vetoes.length === 0 && (
        <span>
          Choose a class that loses and forbid the moves behind it, or{' '}
          <button type="button" className="link" onClick={goToFormula}>
            write a rule of your own ↓
          </button>
        </span>
      )}
      {!file && vetoes.length > 0 && (
        <>
          <span>Forbidden</span>
          <ul aria-label="Vetoes">
            {shown.map((veto) => (
              <Chip
                key={writeVeto(veto)}
                action={`Remove the veto on moves ${vetoInWords(population, veto)}`}
                onRemove={keepingFocus(() => allow(veto))}
              >
                {capitalised(vetoInWords(population, veto).replace(/^of /, ''))}
              </Chip>
            ))}
          </ul>
          {more}
          {vetoes.length > 1 && (
            <button type="button" className="link" onClick={keepingFocus(allowAll)}>
              Allow all {formatCount(vetoes.length)}
            </button>
          )}
        </>
      )}
    </div>
  );
}

function References() {
  const situation = {
    experiment: useStore((state) => state.experiment),
    pinned: useStore(pinnedTreatment),
    hasFile: useFileArm() !== undefined,
  };
  const chosen = referenceOf(
    situation,
    useStore(({ view }) => view.against),
  );
  const offered = referencesOf(situation);
  return (
    <div className="references">
      {offered.length > 1 && (
        <>
          <span aria-hidden="true">Compare with</span>
          <fieldset className="segments" aria-label="Compare with">
            {offered.map((against) => (
              <button
                key={against}
                type="button"
                title={capitalised(REFERENCE_NAMES[against].phrase)}
                aria-pressed={against === chosen}
                onClick={() => setView({ against })}
              >
                {REFERENCE_NAMES[against].title}
              </button>
            ))}
          </fieldset>
        </>
      )}
      {!situation.hasFile && (
        <button type="button" title="Keep this τ, rule, vetoes and remedy to compare with" onClick={pin}>
          Pin this run
        </button>
      )}
    </div>
  );
}

export function VetoBar() {
  return (
    <div className="veto-bar">
      <Chips />
      <References />
    </div>
  );
}
