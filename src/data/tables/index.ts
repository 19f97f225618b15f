/** A user's table in three stages: readTable, planTable for a preview, and tableDataset. */
export type { ReadOptions, TableChoices } from './choices';
export { tableDataset } from './encode';
export { planTable } from './plan';
export {
  type ClientPosteriors,
  looksLikePosteriors,
  type Posteriors,
  readPosteriors,
  tablePosteriors,
} from './posteriors';
export { readTable } from './read';
export type { Table } from './table';
export type { ColumnPlan, TablePlan } from './table-plan';
