/** What the page shows of files before they are used: their plan and a glimpse, small enough to send for every correction. */
import type { ImageShape, Samples } from '../../../data/dataset';
import type { OnProgress } from '../../../data/files';
import { NEWEST_READING } from '../../../data/guesses';
import { isInputError } from '../../../data/input-error';
import { noRemarks, type Plan } from '../../../data/plan';
import type { PlanSettings } from '../../../data/plan-settings';
import { firstImages } from '../../../data/planning/apply-images';
import { FilesError } from '../../../data/planning/ledger';
import type { OpenedFiles } from '../../../data/planning/read-data';
import { withoutStale } from '../../../data/planning/stale';
import { forOutputs, planOutputs } from '../../../data/posteriors/plan';
import { looksLikePosteriors } from '../../../data/posteriors/recognise';
import { textAt } from '../../../data/tables/cells';
import type { Table } from '../../../data/tables/table';
import { indices } from '../../../math/arrays';
import { shortened } from '../../../text/format';

const FIRST_ROWS = 3;
const IMAGES_SHOWN = 12;
const LONGEST_CELL = 60;

export interface PreviewRequest {
  settings: PlanSettings;
  seed: number;
  /** `either` leaves it to a table's content whether it is a model's outputs, and `outputs likely` leans that way. */
  use: Plan['use'] | 'either' | 'outputs likely';
  /** After another sheet or encoding: corrections of what is no longer there are dropped, with a notice. */
  dropsStale?: boolean;
}

export interface Preview {
  plan: Plan;
  settings: PlanSettings;
  /** Absent if the files make no table. */
  layout?: Pick<Table, 'format' | 'hasHeader' | 'sheets' | 'isTyped'> & { hasSites: boolean };
  /** For each column. */
  firstCells: string[][];
  /** Spread over the training rows. */
  images?: { image: ImageShape; samples: Samples };
}

function glimpseOf(table: Table): Pick<Preview, 'layout' | 'firstCells'> {
  const { format, hasHeader, sheets, isTyped, parts = [], columns, lines } = table;
  const hasSites = new Set(parts.flatMap(({ site, isTest }) => (isTest ? [] : site))).size > 1;
  const rows = indices(Math.min(FIRST_ROWS, lines.length));
  return {
    layout: { format, hasHeader, sheets, isTyped, hasSites },
    firstCells: columns.map((column) => rows.map((row) => shortened(textAt(column, row), LONGEST_CELL))),
  };
}

async function previewOfReadable(
  files: OpenedFiles,
  request: PreviewRequest,
  onProgress: OnProgress,
): Promise<Preview> {
  const { seed, dropsStale } = request;
  let { settings, use } = request;
  if (files.isKnownSet)
    return { plan: (await files.dataset(settings, 'images', seed)).plan as Plan, settings, firstCells: [] };
  const table = await files.table(use === 'posteriors' ? forOutputs(settings) : settings, onProgress);
  if (use === 'either' || use === 'outputs likely') {
    use = looksLikePosteriors(table, use === 'outputs likely') ? 'posteriors' : 'table';
    return previewOfReadable(files, { ...request, use }, onProgress);
  }
  const dropped: string[] = [];
  if (dropsStale) settings = withoutStale(settings, table, dropped);
  if (use === 'posteriors') return { plan: planOutputs(table, settings).plan, settings, ...glimpseOf(table) };

  const {
    plan,
    rows,
    table: { pictures },
  } = await files.propose(settings, use, seed);
  const training = rows?.trainRows ?? [];
  const count = Math.min(IMAGES_SHOWN, training.length);
  const shown = indices(count).map((at) => training[Math.floor((at * training.length) / count)]);
  return {
    plan: { ...plan, notices: [...dropped, ...plan.notices] },
    settings,
    ...glimpseOf(table),
    images: pictures && count > 0 ? firstImages(pictures, shown, settings) : undefined,
  };
}

/** Files that cannot be read give a preview that says why, so that another role or encoding can be tried. */
export async function previewOf(
  files: OpenedFiles,
  request: PreviewRequest,
  onProgress: OnProgress,
): Promise<Preview> {
  try {
    return await previewOfReadable(files, request, onProgress);
  } catch (error) {
    if (!isInputError(error)) throw error;
    const { settings, use } = request;
    const plan: Plan = {
      ...noRemarks(),
      use: use === 'either' || use === 'outputs likely' ? 'table' : use,
      reading: settings.reading ?? NEWEST_READING,
      rows: 0,
      files: error instanceof FilesError ? error.files : [],
      columns: [],
      labels: [],
      classes: [],
      hasOwnTest: false,
      problems: [error.message],
    };
    return { plan, settings, firstCells: [] };
  }
}
