/** Which NumPy arrays belong together, going by their names and shapes: inputs, their labels and their clients. */
import { greatest, groups } from 'd3-array';
import { roleIn, roleOfWord } from '../file-names';
import { baseName, type InputFile, withoutEnding, wordsIn } from '../files';
import { folderOf } from '../selection';
import { type NpyHeader, npyHeader } from './npy';

export type ArrayFile = InputFile & NpyHeader;

export interface ArraySet {
  path: string;
  /** Absent where labels come in a file of their own. */
  inputs?: ArrayFile;
  labels?: ArrayFile;
  clients?: ArrayFile;
  groups?: ArrayFile;
  classNames?: ArrayFile;
  clientNames?: ArrayFile;
  featureNames?: ArrayFile;
}

const NAMES = {
  inputs:
    /^(x|data|inputs?|features?|images?|imgs?|prob\w*|pred prob\w*|posteriors?|softmax|y (prob\w*|scores?)|scores?|logits?)$/,
  labels: /^(y|labels?|targets?|y true|true labels?|truth)$/,
  clients: /^(clients?|sites?|users?)( ids?)?$/,
  groups: /^(groups?|subjects?|patients?)( ids?)?$/,
  classNames: /^(classes|(class|label|target) names)$/,
  clientNames: /^client names$/,
  featureNames: /^(feature names|columns)$/,
};
const MENTIONS_LABELS = /(^| )(y|labels?|targets?)( |$)/;
const PREDICTED = /(^| )(pred\w*|new)( |$)/;

const stemOf = ({ name }: ArrayFile) => withoutEnding(baseName(name));
/** The name's words without "train" and the like. */
const wordsOf = (file: ArrayFile) =>
  wordsIn(stemOf(file))
    .split(' ')
    .filter((word) => !roleOfWord(word))
    .join(' ');
const sizeOf = ({ shape }: ArrayFile) => shape.reduce((product, size) => product * size, 1);
const isList = (file: ArrayFile) => file.shape.length > 0 && sizeOf(file) === file.shape[0];
const named = (files: ArrayFile[], part: keyof typeof NAMES) =>
  files.find((file) => NAMES[part].test(wordsOf(file)));
const isNameList = (file: ArrayFile) =>
  (['classNames', 'clientNames', 'featureNames'] as const).some((part) => named([file], part));

function inputsAmong(files: ArrayFile[], isOneFile: boolean): ArrayFile[] {
  const candidates = files.filter(
    (file) => file.shape.length > 0 && !isNameList(file) && !named([file], 'labels'),
  );
  const matrices = candidates.filter((file) => !isList(file));
  const scores = candidates.filter(
    (file) => file.kind === 'f' && !(MENTIONS_LABELS.test(wordsOf(file)) && !named([file], 'inputs')),
  );
  const all = matrices.length > 0 ? matrices : scores;
  // Probabilities are preferred to logits, since they need no guess.
  const plain =
    named(
      all.filter((file) => !/logit/.test(wordsOf(file))),
      'inputs',
    ) ?? named(all, 'inputs');
  if (plain) return [plain];
  // Loose files with other names are one for each site.
  return isOneFile ? [greatest(all, sizeOf) ?? []].flat() : all;
}

function labelsFor(inputs: ArrayFile, files: ArrayFile[]): ArrayFile | undefined {
  const fitting = files.filter(
    (file) => file.shape[0] === inputs.shape[0] && !isNameList(file) && !named([file], 'clients'),
  );
  const own = wordsOf(inputs).split(' ');
  const points = (file: ArrayFile) => {
    const words = wordsOf(file);
    const shared = words.split(' ').filter((word) => own.includes(word)).length;
    return 2 * shared + Number(MENTIONS_LABELS.test(words)) - 3 * Number(PREDICTED.test(words));
  };
  return named(fitting, 'labels') ?? greatest(fitting.filter(isList), points);
}

/** An .npz file is a folder of arrays here. */
export function findArraySets(given: InputFile[]): ArraySet[] {
  const all = given.map((file): ArrayFile => ({ ...file, ...npyHeader(file) }));
  return groups(all, ({ name }) => folderOf(name)).flatMap(([folder, inFolder]) => {
    const isOneFile = /\.npz\/$/i.test(folder);
    const byRole = groups(inFolder, (file) => roleIn(stemOf(file)) ?? 'train');
    const names = {
      classNames: named(inFolder, 'classNames'),
      clientNames: named(inFolder, 'clientNames'),
      featureNames: named(inFolder, 'featureNames'),
    };
    const sets = byRole.flatMap(([role, files]) => {
      const allInputs = inputsAmong(files, isOneFile);
      return allInputs.map((inputs): ArraySet => {
        const others = files.filter((file) => !allInputs.includes(file));
        const clients = named(
          others.filter((file) => file.shape[0] === inputs.shape[0] && isList(file)),
          'clients',
        );
        const path = isOneFile
          ? folder + (byRole.length > 1 ? role.replace('spare', 'val') : '')
          : inputs.name;
        return {
          ...names,
          path: path.replace(/\/$/, ''),
          inputs,
          labels: labelsFor(inputs, others),
          clients,
          groups: named(
            others.filter((file) => file.shape[0] === inputs.shape[0] && isList(file)),
            'groups',
          ),
        };
      });
    });
    // Labels without inputs of their own may be those of a table, or may have the wrong length.
    const isTaken = (file: ArrayFile) => sets.some((set) => Object.values(set).includes(file));
    const isWanted = (file: ArrayFile) =>
      sets.length === 0
        ? !isNameList(file)
        : sets.some(({ labels }) => !labels) && MENTIONS_LABELS.test(wordsOf(file));
    const lone = inFolder.filter((file) => !isTaken(file) && file.shape.length > 0 && isWanted(file));
    return [...sets, ...lone.map((labels) => ({ path: labels.name, labels }))];
  });
}
