/** Reads users' files away from the main thread, with the readers that the command line uses. */
import { expose, transfer } from 'comlink';
import { unpackAll } from '../../../data/archives/unpack';
import type { InputFile } from '../../../data/files';
import { fingerprints } from '../../../data/fingerprint';
import { InputError } from '../../../data/input-error';
import type { PlanSettings } from '../../../data/plan-settings';
import { OpenedFiles } from '../../../data/planning/read-data';
import { forOutputs, planOutputs } from '../../../data/posteriors/plan';
import { scoreOwnModel } from '../../../experiment/own-model/relabel-outputs';
import { readExperimentFile } from '../../../experiment/settings/file';
import type { Variant } from '../../../relabel/equations';
import type { Progress } from '../store';
import { handOver, inSteps } from './hand-over';
import type { OwnFile, Part } from './own-file';
import { readParts, toParts } from './parts';
import { type PreviewRequest, previewOf } from './preview';

type Report = (progress: Progress) => void;
type Contents = Pick<OwnFile, 'name' | 'parts'>;

/** A worker serves one selection, so it keeps what it has made of it. */
let opened: Promise<OpenedFiles> | undefined;

const stage = (doing: string, report: Report) => inSteps((share) => report({ doing, share }));
const reading = ({ name }: Contents, report: Report) => stage(`Reading ${name}`, report);
const bytesOf = ({ name, parts }: Contents, report: Report) =>
  readParts(parts, stage(`Loading ${name}`, report));

function open(file: Contents, report: Report, given?: InputFile[]): Promise<OpenedFiles> {
  const unpack = async () =>
    unpackAll(given ?? (await bytesOf(file, report)), stage(`Unpacking ${file.name}`, report));
  opened ??= unpack().then((files) => new OpenedFiles(files));
  return opened;
}

const reader = {
  async experiment(part: Part) {
    const [{ bytes, name }] = await readParts([part]);
    const stated = readExperimentFile(bytes, name);
    if (/^\s*\{\s*\}\s*$/.test(new TextDecoder().decode(bytes)))
      throw new InputError(`${name} holds no settings.`);
    return stated;
  },

  async identify(file: Contents, settings: PlanSettings, report: Report) {
    const given = await bytesOf(file, report);
    const files = await open(file, report, given);
    return {
      kind: await files.kind(settings, reading(file, report)),
      isKnownSet: files.isKnownSet,
      hashes: fingerprints(given),
      parts: toParts(file.name, given),
    };
  },

  async preview(file: Contents, request: PreviewRequest, report: Report) {
    return previewOf(await open(file, report), request, reading(file, report));
  },

  async dataset(file: Contents, settings: PlanSettings, kind: string, seed: number, report: Report) {
    const files = await open(file, report);
    const dataset = await files.dataset(settings, kind, seed, reading(file, report));
    // A known set's pixels are the files' own bytes, which must stay here.
    for (const samples of files.isKnownSet ? [dataset.train, dataset.test] : [])
      samples.values = samples.values.slice();
    return handOver(dataset);
  },

  async ownModel(file: Contents, given: PlanSettings, variant: Variant, report: Report) {
    const settings = forOutputs(given);
    const table = await (await open(file, report)).table(settings, reading(file, report));
    const { plan, posteriors } = planOutputs(table, settings);
    if (!posteriors) throw new InputError(plan.problems[0]);
    report({ doing: 'Working out z-scores', share: 0.8 });
    const clients = scoreOwnModel(posteriors, variant);
    const large = clients.flatMap(({ scores }) => [scores.posteriors, scores.z, scores.ranking]);
    const { classes, spellings, files, notices } = posteriors;
    return transfer(
      { classes, spellings, files, notices, clients },
      large.map(({ buffer }) => buffer),
    );
  },
};

export type Reader = typeof reader;
expose(reader);
