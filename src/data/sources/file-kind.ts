import { listZip, peekGzip } from '../archives';
import { asciiAt, hasImageSetName, hasTableName, type InputFile, isGzip, isTar, isZip } from '../files';
import { isIdx } from '../images/idx';

function isImageSetPart(file: InputFile): boolean {
  if (hasImageSetName(file.name)) return true;
  if (isZip(file.bytes))
    return listZip(file).some(({ name }) => !name.endsWith('/') && hasImageSetName(name));
  const start = isGzip(file.bytes) ? peekGzip(file.bytes) : file.bytes;
  if (isTar(start)) return !hasTableName(asciiAt(start, 0, 100).split('\0')[0]);
  return isIdx(start);
}

/** Which reader to call. Looks only at names and first bytes; a damaged zip is an InputError. */
export function kindOfFiles(files: InputFile[]): 'images' | 'table' {
  return files.some(isImageSetPart) ? 'images' : 'table';
}
