import type { ChoiceParameter } from '../../../algorithms/algorithm';
import { columnsAs } from '../../../data/plan';
import { EACH_FILE, NONE, type PlanSettings } from '../../../data/plan-settings';
import { TABLE_SETTINGS } from '../../../experiment/settings/data-table';
import { indices } from '../../../math/arrays';
import type { Preview } from '../../state/files/preview';
import { correct } from './open-files';

type Options = [value: string, title: string][];

const ENCODINGS: Options = [
  ['', 'Guess'],
  ['utf-8', 'UTF-8'],
  ['utf-16le', 'UTF-16'],
  ['windows-1252', 'Western (1252)'],
  ['macintosh', 'Western (Mac)'],
  ['windows-1250', 'Central European'],
  ['windows-1257', 'Baltic'],
  ['windows-1251', 'Cyrillic'],
  ['windows-1253', 'Greek'],
  ['windows-1254', 'Turkish'],
  ['windows-1255', 'Hebrew'],
  ['windows-1256', 'Arabic'],
  ['windows-874', 'Thai'],
  ['windows-1258', 'Vietnamese'],
  ['shift_jis', 'Japanese (Shift JIS)'],
  ['euc-kr', 'Korean'],
  ['gbk', 'Chinese (GBK)'],
  ['big5', 'Chinese (Big5)'],
];
/** For a workbook whose fullest sheet could not be read, so that its sheets' names are unknown. */
const SHEETS_BY_NUMBER: Options = indices(20).map((at) => [String(at + 1), `Number ${at + 1}`]);

type Key = 'header' | 'decimal' | 'encoding' | 'sheet' | 'client' | 'copies' | 'overlap';

const optionsOf = (key: Key): Options =>
  Object.entries((TABLE_SETTINGS[`data.${key}`] as ChoiceParameter).options);

function Choice({ name, options, settings }: { name: Key; options: Options; settings: PlanSettings }) {
  const value = String(settings[name] || options[0][0]);
  const all = options.some(([key]) => key === value) ? options : [...options, [value, value]];
  return (
    <label className="preview-field">
      {name === 'client' ? 'Clients' : TABLE_SETTINGS[`data.${name}`].label}
      <select value={value} onChange={(event) => correct({ settings: { [name]: event.target.value } })}>
        {all.map(([key, title]) => (
          <option key={key} value={key}>
            {title}
          </option>
        ))}
      </select>
    </label>
  );
}

function MissingCodes({ codes = [] }: { codes?: readonly string[] }) {
  const text = codes.join(', ');
  const commit = (typed: string) => {
    const missing = typed
      .replaceAll('−', '-')
      .split(',')
      .map((code) => code.trim())
      .filter(Boolean);
    if (typed !== text) correct({ settings: { missing } });
  };
  return (
    <label className="preview-field">
      Codes for a missing value
      <input
        key={text}
        type="text"
        size={16}
        defaultValue={text}
        placeholder="such as -9999"
        onBlur={(event) => commit(event.target.value)}
        onKeyDown={(event) => event.key === 'Enter' && commit(event.currentTarget.value)}
      />
    </label>
  );
}

/** What is neither a file's role nor a column's. How text splits into cells is offered even when it does not. */
export function ReadingOptions({
  settings,
  preview: { layout, plan },
}: {
  settings: PlanSettings;
  preview: Preview;
}) {
  const isText = layout ? !layout.isTyped : plan.rows === 0;
  const sheets = layout ? layout.sheets?.names.map((name): Options[0] => [name, name]) : SHEETS_BY_NUMBER;
  const byFiles: Options = [
    [EACH_FILE, 'The files'],
    [NONE, plan.use === 'posteriors' ? 'One for all rows' : 'Dealt at random'],
  ];
  const fields: [Key, Options | false | undefined][] = [
    ['client', layout?.hasSites && columnsAs(plan, 'client').length === 0 && byFiles],
    ['copies', plan.copies && optionsOf('copies')],
    ['overlap', (settings.overlap ?? 'auto') !== 'auto' && optionsOf('overlap')],
    ['header', isText && optionsOf('header')],
    ['decimal', isText && optionsOf('decimal')],
    ['encoding', isText && !layout?.sheets && ENCODINGS],
    ['sheet', isText && sheets && [['', 'The fullest'], ...sheets]],
  ];
  return (
    <div className="preview-fields">
      {fields.map(
        ([name, options]) =>
          options && <Choice key={name} name={name} options={options} settings={settings} />,
      )}
      {layout && plan.use === 'table' && <MissingCodes codes={settings.missing} />}
    </div>
  );
}
