import { useEffect, useId, useState } from 'react';
import type { Value } from '../../../experiment/settings/experiment';
import { parseValue } from '../../../experiment/settings/link';
import type { Setting } from '../../../experiment/settings/setting';
import { choose, resetSetting } from '../../state/actions';
import { useStore } from '../../state/store';
import { ChoiceSelect } from './ChoiceSelect';
import { NamePicker, namesFor } from './NamePicker';

interface FieldProps {
  path: string;
  setting: Setting;
  value: Value;
  isChanged: boolean;
}

function parseTyped(setting: Setting, text: string): unknown {
  if (setting.kind === 'texts')
    return text
      .split(',')
      .map((name) => name.trim())
      .filter(Boolean);
  // Many keyboards offer a comma for the decimal mark. "1,000" could be either, and is left to be refused.
  const hasDecimalComma = setting.kind === 'number' && !/^[1-9]\d{0,2},\d{3}$/.test(text.trim());
  return parseValue(setting, hasDecimalComma ? text.replace(',', '.') : text);
}

/** A typed value applies on Enter or on leaving the field. One that is refused stays there to be corrected. */
export function Field({ path, setting, value, isChanged }: FieldProps) {
  const id = useId();
  const [draft, setDraft] = useState<{ text: string; problem?: string }>();
  // A refused value is an attempt on one experiment. After Back, or any other change, the field shows the real one.
  const experiment = useStore((state) => state.experiment);
  const [draftedOn, setDraftedOn] = useState(experiment);
  if (draftedOn !== experiment) {
    setDraftedOn(experiment);
    if (draft?.problem) setDraft(undefined);
  }
  useEffect(() => {
    // Back may change only the view.
    const drop = () => setDraft(undefined);
    addEventListener('popstate', drop);
    return () => removeEventListener('popstate', drop);
  }, []);
  const apply = () => {
    if (!draft) return;
    const problem = choose(path, parseTyped(setting, draft.text));
    setDraft(problem && { ...draft, problem: problem.message });
  };
  const names = useStore((state) => namesFor(path, state));
  const pick = (picked: number[]) => {
    const problem = choose(path, picked);
    setDraft(problem && { text: picked.join(', '), problem: problem.message });
  };
  return (
    <div className={names ? 'field wide' : 'field'}>
      <label id={`${id}-label`} htmlFor={id}>
        {setting.label}
      </label>
      {isChanged && (
        <button
          type="button"
          className="link"
          aria-label={`Reset ${setting.label}`}
          onClick={() => {
            setDraft(undefined);
            resetSetting(path);
          }}
        >
          reset
        </button>
      )}
      {setting.kind === 'choice' ? (
        <ChoiceSelect path={path} id={id} aria-describedby={`${id}-help`} />
      ) : names ? (
        <NamePicker
          labelId={`${id}-label`}
          names={names}
          areClasses={path === 'imbalance.minority'}
          picked={value as number[]}
          onPick={pick}
        />
      ) : (
        <input
          id={id}
          type="text"
          inputMode={setting.kind === 'number' ? 'decimal' : 'text'}
          aria-describedby={`${id}-help`}
          aria-invalid={draft?.problem !== undefined}
          value={draft?.text ?? [value].flat().join(', ')}
          onChange={(event) => setDraft({ text: event.target.value })}
          onBlur={apply}
          onKeyDown={(event) => event.key === 'Enter' && apply()}
        />
      )}
      <p id={`${id}-help`} className={draft?.problem && 'field-problem'} aria-live="polite">
        {draft?.problem ?? (names ? setting.help.replace(/, numbered from 0/, '') : setting.help)}
      </p>
    </div>
  );
}
