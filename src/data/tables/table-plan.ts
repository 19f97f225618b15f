/** What a table will be used as: the outcome of plan.ts. */

export interface ColumnPlan {
  name: string;
  /** Its position in the file, counted from 1. */
  number: number;
  role: 'label' | 'client' | 'feature' | 'left out';
  /** Completes "left out, because …". */
  reason?: string;
  type: 'numeric' | 'category';
  missing: number;
  distinct: number;
  examples: string[];
}

export const featuresOf = ({ columns }: TablePlan) =>
  columns.flatMap(({ role, name }) => (role === 'feature' ? name : []));

export interface TablePlan {
  /** Data rows, those without a label included. */
  rows: number;
  /** One for each of the table's columns, in order. */
  columns: ColumnPlan[];
  classes: { name: string; count: number; testCount: number }[];
  clients?: { name: string; count: number }[];
  hasOwnTest: boolean;
  /** Where the label is a guess that is too close to call: the position in `columns` of the other candidate. */
  rivalLabel?: number;
  /** The positions of the features that give the label away. */
  leaks: number[];
  /** What was guessed or left out, the reader's own notices included. */
  notices: string[];
  /** What must be corrected before the table can be used. */
  problems: string[];
}
