import type { ChoiceParameter } from '../../../algorithms/algorithm';
import { TABLE_SETTINGS } from '../../../experiment/settings/data-table';
import type { Choices } from '../../../experiment/settings/experiment';
import { withDefaults } from '../../../experiment/settings/schema';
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
const NAMES_COLUMNS = /^data\.(label|client|include|exclude|categorical)$/;

const optionsOf = (path: string): Options =>
  Object.entries((TABLE_SETTINGS[path] as ChoiceParameter).options);

/** The choices that decide how the file splits into cells. They are offered even when it does not. */
export function ReadingOptions({ choices, preview: { layout } }: { choices: Choices; preview: Preview }) {
  const sheets = layout ? layout.sheets?.names.map((name): Options[0] => [name, name]) : SHEETS_BY_NUMBER;
  const fields: [string, Options | undefined][] = [
    ['data.header', optionsOf('data.header')],
    ['data.decimal', optionsOf('data.decimal')],
    ['data.encoding', layout?.sheets ? undefined : ENCODINGS],
    ['data.sheet', sheets && [['', 'The fullest'], ...sheets]],
  ];
  const change = (path: string, value: string) => {
    // All but the decimal mark can rename the columns.
    const kept = Object.entries(choices).filter(
      ([key]) => path === 'data.decimal' || !NAMES_COLUMNS.test(key),
    );
    correct({ ...Object.fromEntries(kept), [path]: value });
  };
  if (layout?.isTyped) return null;
  return fields.map(([path, options]) => {
    if (!options) return null;
    const value = String(withDefaults(choices)[path]);
    const all = new Map([
      ...options,
      ...(options.some(([key]) => key === value) ? [] : [[value, value] as const]),
    ]);
    return (
      <label key={path} className="preview-field">
        {TABLE_SETTINGS[path].label}
        <select value={value} onChange={(event) => change(path, event.target.value)}>
          {[...all].map(([key, title]) => (
            <option key={key} value={key}>
              {title}
            </option>
          ))}
        </select>
      </label>
    );
  });
}
