import { type InputFile, sameBytes } from '../files';
import { InputError } from '../input-error';

/** The one file that plays a part. Copies are fine: folders often hold an archive beside its contents. */
export function onlyOne<File extends InputFile>(candidates: File[], part: string): File | undefined {
  const [first, ...others] = candidates;
  const rival = others.find(({ bytes }) => !sameBytes(bytes, first.bytes));
  if (!rival) return first;
  throw new InputError(
    `${first.name} and ${rival.name} differ, and both look like ${part}. Give one data set at a time.`,
  );
}
