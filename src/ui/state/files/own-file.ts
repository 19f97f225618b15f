import type { Choices } from '../../../experiment/settings/experiment';

/** One file on disk, not yet read. */
export interface Part {
  /** May start with folders, separated by slashes. */
  name: string;
  blob: Blob;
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
  /** The settings to open it with, such as `data.label`. */
  choices: Choices;
  parts: Part[];
}

/** How a link names a file. One that a person wrote may have no fingerprint. */
export interface FileReference {
  file: string;
  hash: string;
}

export function isNamedBy(file: OwnFile, reference: FileReference): boolean {
  return reference.hash ? file.hash === reference.hash : file.name === reference.file;
}

export function sizeOf(parts: Part[]): number {
  return parts.reduce((total, { blob }) => total + blob.size, 0);
}
