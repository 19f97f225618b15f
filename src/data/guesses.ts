/**
 * Every guess that came after the first reading, with the format version from which it applies. Stored
 * settings keep the guesses of their own version, and so their numbers. A guess must never change:
 * a better one is a new line here.
 */
export const NEWEST_READING = 3;
/** Versions 1 and 2 read alike. */
export const FIRST_READING = 2;

const SINCE = {
  // Cells and pixels
  commentAfterBar: 3,
  hiddenSheets: 3,
  pandasIndex: 3,
  nestedParquet: 3,
  folderColumns: 3,
  groupArrays: 3,
  pixelRange: 3,
  pngOrientation: 3,
  rgbJpeg: 3,
  // Files
  sortedFiles: 3,
  anyDepth: 3,
  likeliestTables: 3,
  combinedFile: 3,
  wholeRoleNames: 3,
  siteFolders: 3,
  loneTestFolder: 3,
  joinedTables: 3,
  subjectFiles: 3,
  nameLists: 3,
  namedPictures: 3,
  // Columns
  siteColumn: 3,
  groupColumn: 3,
  splitColumn: 3,
  namingColumns: 3,
  labelNames: 3,
  oneHotLabel: 3,
  // Rows
  rowsWithoutClient: 3,
  copies: 3,
} as const;

export type Guess = keyof typeof SINCE;

/** Says which guesses one version makes, and gathers what the newer ones would have done. */
export class Guesser {
  /** Each completes "The newest reading would …". */
  readonly newer = new Set<string>();

  constructor(readonly reading = NEWEST_READING) {}

  knows(guess: Guess): boolean {
    return this.reading >= SINCE[guess];
  }

  /** Ask only once the guess has found something to change. */
  takes(guess: Guess, would: string): boolean {
    if (!this.knows(guess)) this.newer.add(would);
    return this.knows(guess);
  }
}
