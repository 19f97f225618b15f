/** What the page shows of a table before it is used: small enough to send for every correction. */
import { group } from 'd3-array';
import type { ImageShape, Samples } from '../../../data/dataset';
import { likelyImages, withPixelRows } from '../../../data/images/pixel-rows';
import { isInputError } from '../../../data/input-error';
import { tablePosteriors } from '../../../data/posteriors/posteriors';
import { textAt } from '../../../data/tables/cells';
import type { TableChoices } from '../../../data/tables/choices';
import { findColumn } from '../../../data/tables/guesses';
import { planTable } from '../../../data/tables/plan';
import { profileOf } from '../../../data/tables/profile';
import type { Table, TableColumn } from '../../../data/tables/table';
import { type ColumnPlan, featuresOf, type TablePlan } from '../../../data/tables/table-plan';
import { indices } from '../../../math/arrays';
import { plural, shortened } from '../../../text/format';

const FIRST_ROWS = 4;
const FIRST_IMAGES = 24;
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
  use: 'table' | 'images' | 'posteriors';
  problems: string[];
  notices: string[];
  /** Absent, with all that follows, if the file could not be split into columns. */
  layout?: Pick<Table, 'format' | 'hasHeader' | 'sheets' | 'parts' | 'isTyped'>;
  /** Such as "344 rows, 3 classes". */
  summary?: string;
  plan?: Pick<TablePlan, 'classes' | 'clients' | 'hasOwnTest' | 'rivalLabel' | 'leaks'> & {
    columns: PreviewColumn[];
  };
  /** The images that its rows seem to be, and when it is read so, the first few. */
  image?: ImageShape;
  firstImages?: Samples;
}

function describeColumns(table: Table, plans: ColumnPlan[], choices: TableChoices): PreviewColumn[] {
  const entries = [choices.include, choices.exclude, choices.categorical].flatMap((list) => list ?? []);
  const mentions = group(entries, (entry) => findColumn(table, entry));
  return table.columns.map((column, at) => {
    // "none" means no client column.
    const needsNumber = column.name === 'none' || column.name.length > LONGEST_NAME;
    return {
      ...plans[at],
      key: needsNumber ? `column ${column.number}` : column.name,
      mentions: mentions.get(column) ?? [],
      holdsNumbers: profileOf(table, column).type === 'numeric',
      firstCells: indices(Math.min(FIRST_ROWS, table.lines.length)).map((row) =>
        shortened(textAt(column, row), LONGEST_CELL),
      ),
    };
  });
}

/** The plan, with the columns in the parts that they play in a model's outputs. */
function asPosteriors(table: Table, choices: TableChoices, plan: TablePlan): TablePlan {
  const { classes, notices, source } = tablePosteriors(table, choices);
  const roleOf = (column: TableColumn): ColumnPlan['role'] => {
    if (column === source.label) return 'label';
    if (column === source.client) return 'client';
    return source.outputs.includes(column) ? 'feature' : 'left out';
  };
  const columns = plan.columns.map(
    (own, at): ColumnPlan => ({
      ...own,
      role: roleOf(table.columns[at]),
      type: 'numeric',
      reason: undefined,
    }),
  );
  return {
    ...plan,
    columns,
    classes: classes.map((name) => ({ name, count: 0, testCount: 0 })),
    notices,
    problems: [],
  };
}

function firstImagesOf(table: Table, plan: TablePlan): Pick<Preview, 'image' | 'firstImages'> {
  const pictures = withPixelRows(table, featuresOf(plan)).pictures?.slice(0, FIRST_IMAGES) ?? [];
  const [{ height, width, channels }] = pictures;
  const values = Uint8Array.from(pictures.flatMap((picture) => [...picture.decode()]));
  return {
    image: { height, width, channels },
    firstImages: { count: pictures.length, width: height * width * channels, values },
  };
}

export function previewOf(table: Table, choices: TableChoices, use: Preview['use']): Preview {
  const { format, hasHeader, sheets, parts, isTyped } = table;
  let plan = planTable(table, choices);
  let images: Pick<Preview, 'image' | 'firstImages'> = { image: likelyImages(table, featuresOf(plan)) };
  if (use !== 'table') plan = { ...plan, leaks: [], ...(use === 'posteriors' && { rivalLabel: undefined }) };
  try {
    if (use === 'posteriors') plan = asPosteriors(table, choices, plan);
    if (use === 'images') {
      images = firstImagesOf(table, plan);
      plan.notices = planTable({ ...table, pictures: [] }, choices).notices;
    }
  } catch (error) {
    if (!isInputError(error)) throw error;
    plan = { ...plan, problems: [error.message], notices: table.notices };
  }
  const { problems, notices, columns, ...rest } = plan;
  const samples = plural(table.lines.length, use === 'images' ? 'image' : 'row');
  return {
    use,
    problems,
    notices,
    layout: { format, hasHeader, sheets, parts, isTyped },
    summary: `${samples}, ${plural(plan.classes.length, 'class', 'classes')}`,
    plan: { ...rest, columns: describeColumns(table, columns, choices) },
    ...images,
  };
}
