import type { Role } from '../file-names';
import type { Table } from './table';

/** A table as it came out of one of the given files. */
export interface Found {
  path: string;
  table: Table;
  /** Where the file's own layout says it, and its name need not. */
  role?: Role;
  /** A .txt file beside others may be a note that happens to split into columns. */
  mayBeNote?: boolean;
  /** As in `InputFile`. */
  isExtra?: boolean;
  /** An extra file with the very bytes of this one. */
  copyOf?: string;
}
