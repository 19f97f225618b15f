/** From picked files to data on screen. Nothing on the page changes until they have proved good. */
import { proxy } from 'comlink';
import { hasImageSetName, hasTableName } from '../../../data/files';
import { filesIn } from '../../../data/fingerprint';
import { InputError, isInputError, messageOf } from '../../../data/input-error';
import { allNotices, type Correction, isAboutNewest, settled } from '../../../data/plan';
import type { PlanSettings } from '../../../data/plan-settings';
import { corrected } from '../../../data/planning/corrections';
import { summaryOf } from '../../../data/planning/words';
import { planChoices, planSettings } from '../../../experiment/settings/data-table';
import { type Choices, FORMAT_VERSION } from '../../../experiment/settings/experiment';
import { type Stated, settingsForData } from '../../../experiment/settings/file';
import { keepValid, resolve, validate } from '../../../experiment/settings/schema';
import { notify, openExperiment } from '../../state/actions';
import { keepImages } from '../../state/files/own-data';
import { choicesOf, type OwnFile } from '../../state/files/own-file';
import { OWN_MODEL_PAGE } from '../../state/files/own-model-view';
import type { Preview, PreviewRequest } from '../../state/files/preview';
import { isKept, keepReader, Reader, readerOf } from '../../state/files/reader';
import { findFile, remember } from '../../state/files/remembered';
import type { Claim } from '../../state/jobs/runner';
import { openLabelFile } from '../../state/label-file';
import { getState, type Progress } from '../../state/store';
import { runner } from '../../state/use-job';
import { type Candidate, hideOpenDialog, showInDialog, showOpenDialog, useOpening } from './opening';
import { labelFileAmong, type Picked, type Selection, select } from './selection';
import { goToLab, showFile, splitChoices, standingOf } from './show-file';

const STARTING: Progress = { doing: 'Opening', share: 0 };

/** The dialog does one thing at a time, and each thing once. */
let claim: Claim<void> | undefined;
let steps = 0;

/** Replaces the dialog's job. A reader that neither a draft nor the page holds afterwards is ended. */
function perform(reader: Reader | undefined, work: (signal: AbortSignal) => Promise<void>): void {
  const run = async ({ signal }: { signal: AbortSignal }) => {
    try {
      await work(signal);
    } catch (error) {
      const problem = isInputError(error)
        ? error.message
        : `The file could not be opened: ${messageOf(error)}`;
      if (!signal.aborted) showInDialog({ problem });
    } finally {
      if (reader && !isKept(reader) && useOpening.getState().draft?.reader !== reader) reader.retire();
    }
  };
  claim?.release();
  claim = runner.want({ key: `opening ${steps++}`, run }, () => {});
}

export function cancel(): void {
  const reader = useOpening.getState().draft?.reader;
  claim?.release();
  if (reader && !isKept(reader)) reader.retire();
  showInDialog();
}

export function close(): void {
  cancel();
  hideOpenDialog();
}

function begin(reader: Reader | undefined, work: (signal: AbortSignal) => Promise<void>): void {
  cancel();
  showInDialog({ progress: STARTING });
  perform(reader, work);
}

/** A report may arrive after the result that it led to, and must not bring the bar back. */
function reporter(signal: AbortSignal) {
  return proxy((progress: Progress) => {
    if (!signal.aborted && useOpening.getState().progress) showInDialog({ progress });
  });
}

const targetOf = ({ experiment }: Pick<Candidate, 'experiment'>) => experiment ?? getState().choices;

function look(
  candidate: Candidate,
  request: Omit<PreviewRequest, 'seed'>,
  signal: AbortSignal,
): Promise<Preview> {
  const { seed } = resolve(targetOf(candidate));
  return candidate.reader.ask(
    (api) => api.preview(candidate.file, { ...request, seed }, reporter(signal)),
    signal,
  );
}

/** Writes the plan into the file's choices, and puts the file on screen. */
async function accept(
  candidate: Candidate,
  preview: Preview,
  signal: AbortSignal,
  isUnseen = false,
): Promise<void> {
  const { reader, experiment } = candidate;
  let { plan } = preview;
  const choices = {
    ...splitChoices(candidate.file.choices).others,
    ...planChoices(settled(plan, preview.settings)),
  };
  const file: OwnFile = {
    ...candidate.file,
    kind: plan.use,
    summary: summaryOf(plan),
    choices,
    openedAt: Date.now(),
  };
  // A link must be able to hold it.
  validate(choices);
  if (plan.use === 'images') {
    // Only decoding them shows that none is damaged.
    const { data } = resolve({ ...choices, 'data.source': 'images' });
    const dataset = await reader.ask((api) => api.dataset(file, data, 'images', 0, reporter(signal)), signal);
    keepImages(file.hash, data, dataset);
    plan = dataset.plan ?? plan;
    if (file.parts.length > 1 && hasImageSetName(file.parts[0].name))
      file.name = `${dataset.title} (${file.parts.length} files)`;
  }
  const standing = await standingOf(file, resolve(targetOf(candidate)).data);
  signal.throwIfAborted();
  void remember(file);
  keepReader(file.hash, reader);
  hideOpenDialog();
  if (experiment) openExperiment(experiment);
  if (experiment) goToLab();
  showFile(file, standing);
  const news = allNotices({
    ...plan,
    questions: plan.questions.filter((one) => plan.use === 'images' || !isAboutNewest(one)),
  }).filter((text) => isUnseen || !allNotices(preview.plan).includes(text));
  if (news.length > 0 && plan.use !== 'posteriors')
    notify({ topic: 'reader', text: news.join(' '), action: { label: 'See the plan', run: reviewOpenData } });
}

/** Settings that name no file are for the data that came with them, as under `--data`. A model's outputs are no data. */
async function experimentFor(
  stated: Stated,
  candidate: Candidate,
  isKnownSet: boolean,
  signal: AbortSignal,
): Promise<Choices> {
  const { kind, hash } = candidate.file;
  if (stated['data.hash']) return validate(stated);
  const aimed = validate({ ...stated, ...settingsForData(stated, kind, isKnownSet), 'data.hash': hash });
  const seen =
    kind === 'table' && (await look(candidate, { settings: planSettings(aimed), use: 'either' }, signal));
  return seen && seen.plan.use === 'posteriors' ? validate(stated) : aimed;
}

async function openData(
  reader: Reader,
  { name, data: parts }: Selection,
  stated: Stated | undefined,
  signal: AbortSignal,
) {
  const early = stated && keepValid({ ...stated, 'data.source': 'table' }).choices;
  const { isKnownSet, hashes, ...found } = await reader.ask(
    (api) => api.identify({ name, parts }, planSettings(early ?? {}), reporter(signal)),
    signal,
  );
  // Settings of version 1 or 2 may be waiting for these files, under the fingerprint of that time.
  const awaited = resolve(early ?? getState().choices).data.hash;
  const isOlder = awaited === hashes.unnamed && (stated || !(await findFile({ file: '', hash: awaited })));
  const hash = isOlder ? hashes.unnamed : hashes.named;
  const file: OwnFile = {
    version: 1,
    format: FORMAT_VERSION,
    name,
    hash,
    summary: '',
    openedAt: 0,
    choices: {},
    ...found,
  };
  const candidate: Candidate = { file, reader };
  candidate.experiment = stated && (await experimentFor(stated, candidate, isKnownSet, signal));

  const target = targetOf(candidate);
  const { data } = resolve(target);
  // They may be waiting to read this very table as images, or the table beside these pictures.
  if (filesIn(data.hash) === hash && (data.source === 'images' || data.source === 'table'))
    file.kind = data.source;
  const standing = await standingOf(file, data);
  const isOnOwnModel = !stated && getState().view.page === OWN_MODEL_PAGE;
  const isNamed = !isOnOwnModel && standing !== 'unrelated' && standing !== 'rival';
  const known = await findFile({ file: name, hash });
  file.choices = isNamed ? splitChoices(target).ofFile : known ? choicesOf(known) : {};
  const use = file.kind === 'images' || isNamed ? file.kind : isOnOwnModel ? 'outputs likely' : 'either';
  const preview = await look(candidate, { settings: planSettings(file.choices), use }, signal);

  const { problems, files } = preview.plan;
  // No role or encoding will mend a workbook's password.
  const isMendable = preview.layout || files.length > 1 || (parts.length === 1 && hasTableName(name));
  if (problems.length > 0 && !isMendable) throw new InputError(problems[0]);
  const isAwaited = standing === 'awaited' || (!!stated && standing === 'open');
  const needsNoLook = preview.plan.use === 'posteriors' || isKnownSet || isAwaited;
  if (needsNoLook && problems.length === 0) await accept(candidate, preview, signal, true);
  else showInDialog({ draft: { ...candidate, preview } });
}

/** An experiment file may come together with its data. */
export function openFiles(picked: Picked[]): void {
  const reader = new Reader();
  begin(reader, async (signal) => {
    const labels = await labelFileAmong(picked);
    if (labels) {
      hideOpenDialog();
      return openLabelFile(labels);
    }
    const selection = await select(picked, signal);
    const { experiment, data } = selection;
    const stated = experiment && (await reader.ask((api) => api.experiment(experiment), signal));
    if (data.length > 0) return openData(reader, selection, stated, signal);
    const choices = validate(stated ?? {});
    hideOpenDialog();
    openExperiment(choices);
    goToLab();
  });
}

export function reopen(file: OwnFile): void {
  begin(undefined, async (signal) => {
    const standing = await standingOf(file, getState().experiment.data);
    signal.throwIfAborted();
    hideOpenDialog();
    if (standing === 'open') return goToLab();
    void remember({ ...file, openedAt: Date.now() });
    showFile(file, standing);
  });
}

/** Shows the plan of a file that the page has. */
export function review(
  stored: OwnFile,
  use: OwnFile['kind'],
  ofFile = splitChoices(choicesOf(stored)).ofFile,
): void {
  const choices = { ...splitChoices(choicesOf(stored)).others, ...ofFile };
  const candidate = { file: { ...stored, format: FORMAT_VERSION, choices }, reader: readerOf(stored.hash) };
  begin(candidate.reader, async (signal) => {
    const preview = await look(candidate, { settings: planSettings(choices), use }, signal);
    showInDialog({ draft: { ...candidate, preview } });
  });
}

/** If the data of the run is missing, the dialog asks for it. */
export function reviewOpenData(): void {
  const { experiment, choices } = getState();
  void findFile(experiment.data).then((file) => {
    if (file)
      review(file, experiment.data.source === 'images' ? 'images' : 'table', splitChoices(choices).ofFile);
    else showOpenDialog();
  });
}

function previewAgain(change: (settings: PlanSettings, preview: Preview) => Partial<PreviewRequest>): void {
  const { draft } = useOpening.getState();
  if (!draft) return;
  const { preview, pending = preview.settings } = draft;
  const request = { settings: pending, use: preview.plan.use, ...change(pending, preview) };
  showInDialog({ draft: { ...draft, pending: request.settings } });
  perform(draft.reader, async (signal) =>
    showInDialog({ draft: { ...draft, pending: undefined, preview: await look(draft, request, signal) } }),
  );
}

export function correct(correction: Correction): void {
  previewAgain((settings, { plan, images, layout }) => ({
    settings: corrected(settings, plan, correction),
    dropsStale:
      'files' in correction ||
      ('settings' in correction && ['sheet', 'header', 'encoding'].some((key) => key in correction.settings)),
    ...('readAs' in correction && { use: correction.readAs }),
    // With other files the pictures may no longer be the data. Where they are, the plan says so itself.
    ...('files' in correction &&
      (!layout || (images && layout.isTyped)) &&
      plan.use === 'images' && { use: 'table' as const }),
  }));
}

export function guessAgain(): void {
  previewAgain(({ reading, side, testShare }) => ({ settings: { reading, side, testShare } }));
}

export function acceptDraft(): void {
  const { draft } = useOpening.getState();
  if (!draft) return;
  showInDialog({ progress: STARTING });
  perform(draft.reader, async (signal) => {
    try {
      await accept(draft, draft.preview, signal);
    } catch (error) {
      if (!isInputError(error) || signal.aborted) throw error;
      // The corrections are worth keeping: leaving out one folder may mend it.
      const plan = { ...draft.preview.plan, problems: [error.message] };
      showInDialog({ draft: { ...draft, preview: { ...draft.preview, plan } } });
    }
  });
}
