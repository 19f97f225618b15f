import './rule.css';
import { Fragment, useEffect, useId, useRef, useState } from 'react';
import { repairNotices } from '../../../experiment/training/labelling';
import { type FormulaError, FUNCTION_NAMES, formulaMistake, VARIABLES } from '../../../relabel/formula';
import { RULES, ruleOf, STARTING_RULES } from '../../../relabel/rules';
import { sentences } from '../../../text/claim';
import { listed, plural } from '../../../text/format';
import { Panel } from '../../panels/Panel';
import { RankedMaps } from '../../panels/reallocator/RankedMaps';
import { useShownClient } from '../../panels/reallocator/use-shown-client';
import { chooseTogether } from '../../state/actions';
import { liveLabelling, shownClient } from '../../state/selectors';
import { getState, useStore } from '../../state/store';

/** Half a formula is no rule and no mistake, so it is read only when the typing pauses. */
const PAUSE_MS = 500;
/** Characters shown on either side of a mistake. */
const CONTEXT = 24;

const STARTS = RULES.filter((rule) => STARTING_RULES.includes(ruleOf(rule)));

const formulaInForce = () => ruleOf(getState().experiment.relabel).formula;

function Mistake({ text, mistake: { reason, position } }: { text: string; mistake: FormulaError }) {
  const start = Math.max(position - CONTEXT, 0);
  const end = position + 1 + CONTEXT;
  return (
    <p className="formula-mistake">
      <code>
        {start > 0 && '…'}
        {text.slice(start, position)}
        <mark>{text[position] ?? ' '}</mark>
        {text.slice(position + 1, end)}
        {end < text.length && '…'}
      </code>
      At character {position + 1}, {reason}. The last good rule stays.
    </p>
  );
}

function Effect() {
  const labelling = useStore(liveLabelling);
  const { summary, kind } = useStore(({ experiment }) => ruleOf(experiment.relabel));
  if (!labelling) return null;
  return (
    <p>
      {sentences(
        kind !== 'own' && summary,
        `This rule draws ${plural(labelling.moves.length + labelling.vetoed.length, 'move')} in the federation.`,
        ...repairNotices(labelling),
      )}
    </p>
  );
}

function FormulaEditor() {
  const id = useId();
  const current = useStore(({ experiment }) => experiment.relabel.rule);
  const formula = useStore(({ experiment }) => ruleOf(experiment.relabel).formula);
  // What was typed stands only over the rule that it was typed over, so Back or a link replaces it.
  const [draft, setDraft] = useState<{ text: string; over: string; mistake?: FormulaError }>();
  const { text = formula, mistake } = draft?.over === formula ? draft : {};
  const pause = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(pause.current), []);

  const apply = (typed: string) => {
    clearTimeout(pause.current);
    const found = formulaMistake(typed);
    if (!found && typed !== formulaInForce())
      chooseTogether({ 'relabel.rule': 'formula', 'relabel.formula': typed });
    setDraft({ text: typed, over: formulaInForce(), mistake: found });
  };
  const type = (typed: string) => {
    clearTimeout(pause.current);
    setDraft({ text: typed, over: formula });
    pause.current = setTimeout(() => apply(typed), PAUSE_MS);
  };

  return (
    <form
      className="formula"
      onSubmit={(event) => {
        event.preventDefault();
        apply(text);
      }}
    >
      <label htmlFor={id}>The chance that a sample moves to a class</label>
      <input
        id={id}
        type="text"
        value={text}
        aria-invalid={mistake !== undefined}
        aria-describedby={`${id}-reply`}
        autoCapitalize="off"
        autoComplete="off"
        autoCorrect="off"
        spellCheck={false}
        onChange={(event) => type(event.target.value)}
        onBlur={() => text !== formula && apply(text)}
      />
      <div id={`${id}-reply`} className="formula-reply">
        <div role="alert">{mistake && <Mistake text={text} mistake={mistake} />}</div>
        {!mistake && <Effect />}
      </div>
      <fieldset aria-label="Rules to start from" data-no-picture>
        {STARTS.map((rule) => (
          <button
            key={rule}
            type="button"
            aria-pressed={rule === current}
            onClick={() => {
              setDraft(undefined);
              chooseTogether({ 'relabel.rule': rule, 'relabel.formula': undefined });
            }}
          >
            {ruleOf(rule).title} <code>{ruleOf(rule).formula}</code>
          </button>
        ))}
      </fieldset>
      <dl>
        {Object.entries(VARIABLES).map(([name, meaning]) => (
          <Fragment key={name}>
            <dt>
              <code>{name}</code>
            </dt>
            <dd>{meaning}</dd>
          </Fragment>
        ))}
      </dl>
      <p className="inspect-caption">
        You can also use + − * / ^, comparisons, and {listed(FUNCTION_NAMES)}.
      </p>
    </form>
  );
}

export function RulePanel() {
  const { shown } = useShownClient(useStore(shownClient));
  return (
    <Panel name="rule" title="A rule of your own" shows="labels">
      <div className="rule-parts">
        <FormulaEditor />
        <div className="rule-maps">
          {shown ? (
            <RankedMaps {...shown} maps={['chance']} />
          ) : (
            <p className="inspect-caption">The chosen client has no sample to re-label.</p>
          )}
        </div>
      </div>
    </Panel>
  );
}
