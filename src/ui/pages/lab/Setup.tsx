import './setup.css';
import { type ReactNode, useCallback, useEffect, useRef, useState } from 'react';
import { ALGORITHMS } from '../../../algorithms/registry';
import { argmax } from '../../../math/arrays';
import { ChoiceSelect } from '../../features/settings/ChoiceSelect';
import { Slider } from '../../kit/Slider';
import { Term } from '../../kit/Term';
import { chooseOrSay, showSettings } from '../../state/actions';
import { hasClientColumn } from '../../state/selectors';
import { useStore } from '../../state/store';

const CLIENTS = [1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 30, 40, 50, 100, 200];
const ALPHAS = [0.01, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5, 10, 100];
const RATIOS = [1, 2, 3, 5, 10, 20, 30, 50, 100, 200, 500];

/** Each value trains from round 0 and is a step of history, so those that a drag only passes are skipped. */
const REST_MS = 200;

interface DialProps {
  path: string;
  label: ReactNode;
  name: string;
  stops: number[];
  value: number;
  /** Why the data decides this, and not the slider. */
  fixedBy?: string | false;
}

function Dial({ path, label, name, stops, value, fixedBy }: DialProps) {
  const [draft, setDraft] = useState<number>();
  const apply = useCallback(() => {
    if (draft !== undefined) chooseOrSay(path, draft);
    setDraft(undefined);
  }, [path, draft]);
  useEffect(() => {
    if (draft === undefined) return;
    const timer = setTimeout(apply, REST_MS);
    return () => clearTimeout(timer);
  }, [draft, apply]);
  const isDragged = useRef(false);
  const release = () => {
    isDragged.current = false;
    apply();
  };
  const shown = draft ?? value;
  return (
    <div className="dial">
      <p>
        {label} {!fixedBy && <b className="numbers">{shown}</b>}
      </p>
      {fixedBy ? (
        <small>{fixedBy}</small>
      ) : (
        <Slider
          aria-label={name}
          aria-valuetext={String(shown)}
          notch={argmax(stops.map((stop) => -Math.abs(Math.log(stop / shown))))}
          lastNotch={stops.length - 1}
          onMove={(notch) => (isDragged.current ? setDraft(stops[notch]) : chooseOrSay(path, stops[notch]))}
          onPointerDown={() => {
            isDragged.current = true;
          }}
          onPointerUp={release}
          onPointerCancel={release}
        />
      )}
    </div>
  );
}

/** The settings that are most worth trying, under the federation that they change. */
export function Setup() {
  const count = useStore(({ experiment }) => experiment.clients.count);
  const alpha = useStore(({ experiment }) => experiment.clients.alpha);
  const ratio = useStore(({ experiment }) => experiment.imbalance.ratio);
  const summary = useStore(({ experiment }) => ALGORITHMS[experiment.algorithm.name].summary);
  const dealtBy = useStore(hasClientColumn) && 'as in your table';
  const isAsGiven = useStore(({ experiment: { imbalance }, frame }) =>
    imbalance.kind === 'auto' ? frame?.population.imbalance.kind === 'none' : imbalance.kind === 'none',
  );
  return (
    <fieldset className="setup changes-setup" aria-label="Setup">
      <Dial
        path="clients.count"
        label={<Term of="client">Clients</Term>}
        name="Clients"
        stops={CLIENTS}
        value={count}
        fixedBy={dealtBy}
      />
      <Dial
        path="clients.alpha"
        label={<Term of="alpha">How alike (α)</Term>}
        name="How alike the clients are (α)"
        stops={ALPHAS}
        value={alpha}
        fixedBy={dealtBy}
      />
      <Dial
        path="imbalance.ratio"
        label={<Term of="ratio">Imbalance ratio</Term>}
        name="Imbalance ratio"
        stops={RATIOS}
        value={ratio}
        fixedBy={isAsGiven && 'as in the data'}
      />
      <div className="dial">
        <p>Algorithm</p>
        <ChoiceSelect path="algorithm.name" title={summary} />
      </div>
      <div className="dial">
        <p>
          <Term of="remedy">Rival remedy</Term>
        </p>
        <ChoiceSelect path="remedy.name" />
      </div>
      <button type="button" className="link" onClick={() => showSettings(true)}>
        All settings…
      </button>
    </fieldset>
  );
}
