import type { InputFile } from '../files';
import { InputError } from '../input-error';

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** The one file that plays a part. Copies are fine: folders often hold an archive beside its contents. */
export function onlyOne<File extends InputFile>(candidates: File[], part: string): File | undefined {
  const [first, ...others] = candidates;
  const rival = others.find(({ bytes }) => !sameBytes(bytes, first.bytes));
  if (!rival) return first;
  throw new InputError(
    `${first.name} and ${rival.name} differ, and both look like ${part}. Give one data set at a time.`,
  );
}
