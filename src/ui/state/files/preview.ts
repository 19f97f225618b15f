/** What the page shows of a table before it is used: small enough to send for every correction. */
import { group } from 'd3-array';
import { isInputError } from '../../../data/input-error';
import {
  type ColumnPlan,
  planTable,
  type Table,
  type TableChoices,
  type TablePlan,
  tablePosteriors,
} from '../../../data/tables';
import { findColumn } from '../../../data/tables/guesses';
import { profileOf } from '../../../data/tables/profile';
import { plural, shortened } from '../../../text/format';

const FIRST_ROWS = 4;
const LONGEST_CELL = 60;
/** Settings hold no longer text. */
const LONGEST_NAME = 500;

export interface PreviewColumn extends ColumnPlan {
  /** What settings call it. */
  key: string;
  /** How the choices' lists spell it: a link may give its number, or another case. */
  mentions: string[];
  holdsNumbers: boolean;
  firstCells: string[];
}

export interface Preview {
  use: 'table' | 'posteriors';
  problems: string[];
  notices: string[];
  /** Absent, with all that follows, if the file could not be split into columns. */
  layout?: Pick<Table, 'format' | 'hasHeader' | 'sheets'>;
  /** Such as "344 rows, 3 classes". */
  summary?: string;
  plan?: Pick<TablePlan, 'classes' | 'clients'> & { columns: PreviewColumn[] };
}

const summarise = ({ lines }: Table, classes: unknown[]) =>
  `${plural(lines.length, 'row')}, ${plural(classes.length, 'class', 'classes')}`;

function previewTable(table: Table, choices: TableChoices): Omit<Preview, 'use'> {
  const { columns, classes, clients, notices, problems } = planTable(table, choices);
  const entries = [choices.include, choices.exclude, choices.categorical].flatMap((list) => list ?? []);
  const mentions = group(entries, (entry) => findColumn(table, entry));
  const shown = table.columns.map((column, at): PreviewColumn => {
    // "none" means no client column.
    const needsNumber = column.name === 'none' || column.name.length > LONGEST_NAME;
    return {
      ...columns[at],
      key: needsNumber ? `column ${column.number}` : column.name,
      mentions: mentions.get(column) ?? [],
      holdsNumbers: profileOf(table, column).type === 'numeric',
      firstCells: [...column.codes.subarray(0, FIRST_ROWS)].map((code) =>
        shortened(column.values[code], LONGEST_CELL),
      ),
    };
  });
  return {
    problems,
    notices,
    summary: summarise(table, classes),
    plan: { columns: shown, classes, clients },
  };
}

function previewPosteriors(table: Table): Omit<Preview, 'use'> {
  try {
    const { classes, notices } = tablePosteriors(table);
    return { problems: [], notices, summary: summarise(table, classes) };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { problems: [error.message], notices: table.notices };
  }
}

export function previewOf(table: Table, choices: TableChoices, use: Preview['use']): Preview {
  const { format, hasHeader, sheets } = table;
  const found = use === 'table' ? previewTable(table, choices) : previewPosteriors(table);
  return { use, layout: { format, hasHeader, sheets }, ...found };
}
