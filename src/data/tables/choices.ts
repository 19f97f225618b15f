/**
 * What the user may tell the table reader. Flat and JSON-able, so that it fits in a link. A missing
 * key, an empty string, an empty list and `auto` all mean: guess. A column is given by its name or
 * by its number, counted from 1.
 */
export interface TableChoices extends ReadOptions {
  label?: string | number;
  /** A column that names each row's client. `none` turns off the guess of a column called "client". */
  client?: string | number;
  /** Columns to use although the reader would leave them out. */
  include?: readonly string[];
  exclude?: readonly string[];
  /** Columns to one-hot encode although they hold numbers. */
  categorical?: readonly string[];
  testShare?: number;
  /** For cross-validation, in place of the test share: every labelled row is tested in exactly one fold. */
  fold?: { index: number; count: number };
}

/** The choices that change how the file itself is read. */
export interface ReadOptions {
  header?: 'auto' | 'yes' | 'no';
  decimal?: 'auto' | 'point' | 'comma';
  /** A name that TextDecoder knows, such as `windows-1250` or `shift_jis`. */
  encoding?: string;
  /** A workbook's sheet, by name or by number. */
  sheet?: string | number;
  /** The files or folders that hold the test rows, or `none`. */
  test?: readonly string[];
  /** The file that holds the labels of another's rows. */
  labels?: string;
}

export const DEFAULT_TEST_SHARE = 0.25;
