import { filesIn } from '../../../data/fingerprint';
import type { Entry } from '../../../data/selection';
import type { Choices } from '../../../experiment/settings/experiment';
import { upgraded } from '../../../experiment/settings/version';

/** One file on disk, not yet read. */
export interface Part {
  /** May start with folders, separated by slashes. */
  name: string;
  blob: Blob;
  /** Tells of what lay beside it and was left out. */
  notice?: string;
  /** As in `InputFile`. */
  isExtra?: boolean;
  /** Thousands of pictures are kept end to end in one blob, since storage is slow for each one. */
  holds?: Entry[];
}

/**
 * What a user opened, as it is stored under its fingerprint. The original bytes are kept and read
 * again when needed, so that nothing stored depends on what the readers make of them.
 */
export interface OwnFile {
  version: 1;
  kind: 'images' | 'table' | 'posteriors';
  hash: string;
  name: string;
  /** Such as "344 rows, 3 classes". */
  summary: string;
  /** In milliseconds since 1970. */
  openedAt: number;
  /** Its plan, as settings such as `data.label`. */
  choices: Choices;
  /** The format version whose defaults it was opened with. Absent for version 1. */
  format?: number;
  parts: Part[];
}

/** How a link names a file. One that a person wrote may have no fingerprint. */
export interface FileReference {
  file: string;
  hash: string;
}

export function isNamedBy(file: OwnFile, reference: FileReference): boolean {
  return reference.hash ? file.hash === filesIn(reference.hash) : file.name === reference.file;
}

/** The settings to open it with, as the newest version spells them. */
export function choicesOf({ choices, kind, format = 1 }: OwnFile): Choices {
  const { 'data.source': _, ...own } = upgraded(
    { ...choices, 'data.source': kind === 'images' ? kind : 'table' },
    format,
  );
  return own;
}

export function sizeOf(parts: Part[]): number {
  return parts.reduce((total, { blob }) => total + blob.size, 0);
}
