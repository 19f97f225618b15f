/** The plan: what each file, column and class is used as, why, and the counts that follow. Plain data, with no row in it. */
import { NEWEST_READING } from './guesses';
import { EACH_FILE, NONE, type PlanSettings } from './plan-settings';

export type FileRole = 'train' | 'test' | 'labels' | 'left out';
export type ColumnRole = 'feature' | 'label' | 'client' | 'group' | 'split' | 'left out';

export interface FilePlan {
  /** A file, or a folder of pictures, without the folders that all lie in. */
  name: string;
  role: FileRole;
  /** Completes "because …". */
  reason: string;
  /** Absent if it could not be read. */
  rows?: number;
  /** The client that it is, or is a piece of. */
  client?: string;
  /** A test file that has no labels to test against. */
  isSetAside?: boolean;
}

export interface ColumnPlan {
  name: string;
  /** What settings call it. */
  key: string;
  /** Its position in the file, counted from 1. */
  number: number;
  role: ColumnRole;
  /** A client column may also be the group, as where each person is a client. */
  isGroup?: boolean;
  /** Completes "because …". */
  reason: string;
  type: 'numeric' | 'category';
  holdsNumbers: boolean;
  missing: number;
  distinct: number;
  /** How the settings spell it: a link may give its number, or another case. */
  mentions: string[];
}

/** One value of the label, as read. */
export interface LabelPlan {
  name: string;
  rows: number;
  /** The class that it counts as: itself, another, or none if it is dropped. */
  into?: string;
}

export interface ClassPlan {
  name: string;
  /** Before any rows are held out. */
  count: number;
  trainCount: number;
  testCount: number;
  isRare: boolean;
}

export interface ClientPlan {
  name: string;
  /** By class. */
  train: number[];
  test: number[];
}

export type ColumnUse = Exclude<ColumnRole, 'feature'> | ColumnPlan['type'] | 'client and group';

/** One change to a plan. corrections.ts lays it over the settings. */
export type Correction =
  | { files: string[]; role: FileRole }
  | { columns: string[]; use: ColumnUse }
  | { settings: PlanSettings }
  | { readAs: Plan['use'] };

/** Another likely reading, or a risk, with the corrections that settle it. */
export interface Question {
  text: string;
  answers: { title: string; correction: Correction }[];
}

/** What a step of the planning has to tell. */
export interface Remarks {
  notices: string[];
  questions: Question[];
  /** What must be corrected before the data can be used. */
  problems: string[];
}

export interface Plan extends Remarks {
  use: 'table' | 'images' | 'posteriors';
  reading: number;
  /** As read, those without a label included. */
  rows: number;
  files: FilePlan[];
  columns: ColumnPlan[];
  labels: LabelPlan[];
  classes: ClassPlan[];
  /** Absent where rows are dealt at random. */
  clients?: ClientPlan[];
  /** Whether the files say which rows are for testing. If not, they are drawn. */
  hasOwnTest: boolean;
  /** How many values the group column has. */
  groups?: number;
  /** Rows that repeat an earlier one exactly. */
  copies?: { rows: number; stayTogether: boolean };
}

export const noRemarks = (): Remarks => ({ notices: [], questions: [], problems: [] });

export const columnsAs = ({ columns }: Pick<Plan, 'columns'>, role: ColumnRole) =>
  columns.filter((column) => column.role === role || (role === 'group' && column.isGroup));

/** The question that settings of an older version get, where the newest reading would differ. */
export const isAboutNewest = ({ answers: [first] }: Question) =>
  !!first && 'settings' in first.correction && 'reading' in first.correction.settings;

/** For where a question cannot be answered with a click. */
export const allNotices = ({ notices, questions }: Omit<Remarks, 'problems'>) => [
  ...new Set([...notices, ...questions.map(({ text }) => text)]),
];

/**
 * The settings with every guess of the plan written out. A column that no list names is a feature.
 * An older reading stays as it was given, so that the newest can still be taken in its place.
 */
export function settled(plan: Plan, given: PlanSettings): PlanSettings {
  if (plan.reading < NEWEST_READING || plan.use === 'posteriors' || plan.columns.length === 0) return given;
  const keys = (role: ColumnRole) => columnsAs(plan, role).map(({ key }) => key);
  const files = (role: FileRole) => plan.files.flatMap((file) => (file.role === role ? file.name : []));
  const labels = keys('label');
  return {
    ...given,
    ...(plan.files.length > 1 && {
      train: files('train'),
      test: files('test').length > 0 ? files('test') : [NONE],
      labels: files('labels'),
      skip: files('left out'),
    }),
    ...(labels.length > 1 ? { label: '', oneHot: labels } : { label: labels[0], oneHot: [] }),
    client: keys('client').at(0) ?? (plan.clients ? EACH_FILE : NONE),
    group: keys('group').at(0) ?? NONE,
    split: keys('split').at(0) ?? NONE,
    ...(plan.use === 'table' && {
      exclude: keys('left out'),
      categorical: columnsAs(plan, 'feature').flatMap(({ key, type, holdsNumbers }) =>
        type === 'category' && holdsNumbers ? key : [],
      ),
    }),
    ...(plan.copies && { copies: plan.copies.stayTogether ? 'together' : 'apart' }),
  };
}
