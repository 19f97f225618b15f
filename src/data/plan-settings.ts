/**
 * The plan as an experiment keeps it, under `data`. Flat and JSON-able, so that it fits in a link. A
 * missing key, an empty string, an empty list and `auto` all mean: guess. A column is given by its
 * name or by its number from 1, and a file by the end of its path or by a folder that holds it.
 */
export interface PlanSettings extends ReadOptions {
  train?: readonly string[];
  /** With any entry, `none` included, no other file is guessed to be for testing. */
  test?: readonly string[];
  /** Files that say more of other files' samples: labels, subjects, or the names of classes or columns. */
  labels?: readonly string[];
  skip?: readonly string[];

  label?: string | number;
  /** Columns of 0 and 1, one for each class, in place of a label column. */
  oneHot?: readonly string[];
  /** A column, `each-file` or `none`. */
  client?: string | number;
  /** A column or `none`. */
  group?: string | number;
  /** A column or `none`. */
  split?: string | number;
  /** Columns to use although they would be left out. */
  include?: readonly string[];
  exclude?: readonly string[];
  /** Columns to one-hot encode although they hold numbers. */
  categorical?: readonly string[];
  /** Codes for a missing value: `-9999` in any column, or `age=-9999` in one. */
  missing?: readonly string[];

  dropClasses?: readonly string[];
  /** Each is `class=into`. */
  mergeClasses?: readonly string[];
  rareClasses?: readonly string[];

  /** Whether exact copies of a row form a group. */
  copies?: 'auto' | 'together' | 'apart';
  /** What becomes of a group that the files themselves put on both sides of the split, or in two clients. */
  overlap?: 'auto' | 'mend' | 'keep';
  testShare?: number;
  /** For images, in pixels; 0 leaves it to them. */
  side?: number;
  /** For cross-validation, in place of the test share: every labelled row is tested in exactly one fold. */
  fold?: { index: number; count: number };
}

/** The settings that change how a file splits into cells. */
export interface ReadOptions {
  /** The format version whose guesses apply. Without it, the newest. */
  reading?: number;
  header?: 'auto' | 'yes' | 'no';
  decimal?: 'auto' | 'point' | 'comma';
  /** A name that TextDecoder knows, such as `windows-1250` or `shift_jis`. */
  encoding?: string;
  /** A workbook's sheet, by name or by number. */
  sheet?: string | number;
}

export const DEFAULT_TEST_SHARE = 0.25;
export const NONE = 'none';
/** In `client`: the files, or their folders, are the clients. */
export const EACH_FILE = 'each-file';
/** The reason for whatever was not guessed. */
export const AS_SET = 'the settings say so';
