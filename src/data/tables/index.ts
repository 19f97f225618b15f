/** A user's table in three stages: readTable, planTable for a preview, and tableDataset. */
export type { ReadOptions, TableChoices } from './choices';
export { tableDataset } from './encode';
export { type ColumnPlan, planTable, type TablePlan } from './plan';
export {
  type ClientPosteriors,
  looksLikePosteriors,
  type Posteriors,
  readPosteriors,
  tablePosteriors,
} from './posteriors';
export { readTable } from './read';
export type { Table } from './table';
