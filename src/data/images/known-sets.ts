/** The sets that come in formats of their own: IDX for Fashion-MNIST and MNIST, and CIFAR's records. */
import type { Dataset } from '../dataset';
import { asciiAt, baseName, hasImageSetName, type InputFile, isWebPage } from '../files';
import { InputError } from '../input-error';
import { leftOutNotice } from '../selection';
import { cifarLayoutsIn, readCifar } from './cifar';
import { isIdx, readIdxSet } from './idx';

const EXPECTED =
  'Give the four IDX files of Fashion-MNIST or MNIST, or cifar-10-binary.tar.gz, or cifar-100-binary.tar.gz.';

/** A failed download keeps the name that was asked for. */
function refuseFailedDownloads(files: InputFile[]): void {
  for (const { name, bytes } of files.filter((file) => hasImageSetName(file.name))) {
    if (bytes.length === 0) throw new InputError(`${name} is empty. Download it again.`);
    if (isWebPage(bytes)) {
      throw new InputError(`${name} holds a web page, not data: its download failed. Download it again.`);
    }
  }
}

function refuseOtherCifarVersions(files: InputFile[]): void {
  for (const { name, bytes } of files.filter((file) => hasImageSetName(file.name))) {
    const version = asciiAt(bytes, 0, 6) === 'MATLAB' ? 'Matlab' : bytes[0] === 0x80 ? 'Python' : undefined;
    if (!version) continue;
    const classes = /^(train|test)(\.mat)?$/.test(baseName(name)) ? 100 : 10;
    throw new InputError(
      `${name} is from the ${version} version of CIFAR-${classes}. ` +
        `Use the binary version, cifar-${classes}-binary.tar.gz, from the same download page.`,
    );
  }
}

function readUnpacked(files: InputFile[]): Dataset {
  refuseFailedDownloads(files);
  const layouts = cifarLayoutsIn(files);
  // A CIFAR record may begin with the same bytes as an IDX file.
  const idxFiles = files.filter((file) => isIdx(file.bytes) && cifarLayoutsIn([file]).length === 0);
  const titles = [...layouts.map(({ title }) => title), ...(idxFiles.length > 0 ? ['IDX files'] : [])];
  if (titles.length > 1) throw new InputError(`Found ${titles.join(' and ')}. Give one data set at a time.`);
  if (layouts.length > 0) return readCifar(files, layouts[0]);

  const broken = files.find(
    ({ name, bytes }) => /idx|ubyte/i.test(baseName(name)) && hasImageSetName(name) && !isIdx(bytes),
  );
  if (broken)
    throw new InputError(`${broken.name} is not an IDX file of images or labels. Download it again.`);
  if (idxFiles.length > 0) return readIdxSet(idxFiles);
  refuseOtherCifarVersions(files);
  throw new InputError(
    `Found no image set in ${files.length === 1 ? files[0].name : 'these files'}. ${EXPECTED}`,
  );
}

/** A table may be called "train" too, as the pickled CIFAR-100's training file is. */
export function isOfKnownSet({ name, bytes }: InputFile): boolean {
  return (
    isIdx(bytes) || (hasImageSetName(name) && (bytes[0] === 0x80 || !/^(train|test)$/i.test(baseName(name))))
  );
}

export function readKnownSet(files: InputFile[]): Dataset {
  const dataset = readUnpacked(files);
  const others = files.filter((file) => !isOfKnownSet(file)).map(({ name }) => name);
  const told = [
    ...files.flatMap(({ notice }) => notice ?? []),
    ...(others.length > 0 ? [leftOutNotice(others)] : []),
  ];
  return { ...dataset, notices: [...told, ...dataset.notices] };
}
