/** From picked files to data on screen. Nothing on the page changes until a file has proved good. */
import { proxy } from 'comlink';
import { hasImageSetName, hasTableName } from '../../../data/files';
import { InputError, isInputError, messageOf } from '../../../data/input-error';
import { type Choices, FORMAT_VERSION } from '../../../experiment/settings/experiment';
import { type Stated, settingsForData } from '../../../experiment/settings/file';
import { resolve, validate } from '../../../experiment/settings/schema';
import { formatCount, plural } from '../../../text/format';
import { notify, openExperiment } from '../../state/actions';
import { keepImages } from '../../state/files/own-data';
import type { OwnFile } from '../../state/files/own-file';
import { OWN_MODEL_PAGE } from '../../state/files/own-model-view';
import type { Preview } from '../../state/files/preview';
import { type AskReader, keepReader } from '../../state/files/reader';
import { findFile, remember } from '../../state/files/remembered';
import { getState, type Progress } from '../../state/store';
import { useOpening } from './opening';
import { type Picked, select } from './selection';
import { goToLab, showFile, splitChoices, standingOf } from './show-file';

/** One visit to the dialog with one file. Its reader lives until the next begins, or the dialog closes. */
interface Visit {
  signal: AbortSignal;
  ask: AskReader;
}

let controller = new AbortController();
let visit: Visit | undefined;

export function cancel(): void {
  controller.abort();
  useOpening.setState({ progress: undefined, problem: undefined, draft: undefined });
}

export function close(): void {
  cancel();
  useOpening.setState({ isShown: false });
}

function fail({ signal }: Visit, error: unknown): void {
  if (signal.aborted) return;
  cancel();
  const problem = isInputError(error) ? error.message : `The file could not be opened: ${messageOf(error)}`;
  useOpening.setState({ problem });
}

function begin(work: (visit: Visit) => Promise<void>): void {
  cancel();
  controller = new AbortController();
  const begun = { signal: controller.signal, ask: keepReader(controller.signal) };
  visit = begun;
  useOpening.setState({ isShown: true, progress: { doing: 'Opening', share: 0 } });
  work(begun).catch((error: unknown) => fail(begun, error));
}

/** A report may arrive after the result that it led to, and must not bring the bar back. */
function reporter({ signal }: Visit) {
  return proxy((progress: Progress) => {
    if (!signal.aborted && useOpening.getState().progress) useOpening.setState({ progress });
  });
}

async function accept({ signal }: Visit, file: OwnFile): Promise<void> {
  const standing = await standingOf(file);
  signal.throwIfAborted();
  void remember({ ...file, openedAt: Date.now() });
  close();
  showFile(file, standing);
}

function tell(notices: string[]): void {
  if (notices.length > 0) notify({ topic: 'reader', text: notices.join(' ') });
}

/** The choices that the present settings make for this file, or else those that it was last opened with. */
async function choicesFor(file: OwnFile): Promise<{ isNamed: boolean; choices: Choices }> {
  const standing = await standingOf(file);
  const isNamed = getState().view.page !== OWN_MODEL_PAGE && standing !== 'unrelated' && standing !== 'rival';
  const known = await findFile({ file: file.name, hash: file.hash });
  return { isNamed, choices: splitChoices(isNamed ? getState().choices : (known?.choices ?? {})).ofFile };
}

async function openImages(visit: Visit, file: OwnFile): Promise<void> {
  const { data } = resolve({ ...file.choices, 'data.source': 'images' });
  const dataset = await visit.ask((reader) => reader.images(file, data, reporter(visit)));
  const { title, train, test, classes, notices } = dataset;
  keepImages(file.hash, data, dataset);
  await accept(visit, {
    ...file,
    name:
      file.parts.length > 1 && hasImageSetName(file.parts[0].name)
        ? `${title} (${file.parts.length} files)`
        : file.name,
    summary: `${formatCount(train.count)} + ${plural(test.count, 'image')}, ${plural(classes.length, 'class', 'classes')}`,
  });
  tell(notices);
}

function preview(visit: Visit, file: OwnFile, use?: Preview['use']): Promise<Preview> {
  const { data } = resolve(file.choices);
  return visit.ask((reader) => reader.preview(file, data, use, reporter(visit)));
}

const asPreviewed = (file: OwnFile, { use, summary = '' }: Preview): OwnFile => ({
  ...file,
  kind: use,
  summary,
});

function showDraft({ signal }: Visit, file: OwnFile, preview: Preview): void {
  signal.throwIfAborted();
  useOpening.setState({ progress: undefined, draft: { file, preview, isCurrent: true } });
}

async function openTable(visit: Visit, file: OwnFile, isNamed: boolean): Promise<void> {
  const standing = await standingOf(file);
  const isOnOwnModel = getState().view.page === OWN_MODEL_PAGE;
  const seen = await preview(visit, file, isOnOwnModel ? 'posteriors' : isNamed ? 'table' : undefined);

  // No choice of encoding will mend a workbook's password, or tables that do not belong together.
  const isMendable = seen.layout || (file.parts.length === 1 && hasTableName(file.name));
  if (!isMendable) throw new InputError(seen.problems[0]);
  const needsNoLook = seen.use === 'posteriors' || standing === 'awaited';
  if (!needsNoLook || seen.problems.length > 0) return showDraft(visit, file, seen);
  await accept(visit, asPreviewed(file, seen));
  if (seen.use === 'table') tell(seen.notices);
}

/** The file has no choices yet. */
interface Found {
  file: OwnFile;
  isKnownSet: boolean;
}

async function identify(visit: Visit, name: string, parts: OwnFile['parts']): Promise<Found> {
  const { isKnownSet, ...found } = await visit.ask((reader) =>
    reader.identify({ name, parts }, reporter(visit)),
  );
  const file: OwnFile = {
    version: 1,
    format: FORMAT_VERSION,
    name,
    summary: '',
    openedAt: 0,
    choices: {},
    ...found,
  };
  return { file, isKnownSet };
}

async function openData(visit: Visit, file: OwnFile): Promise<void> {
  // Settings may be waiting to read this very table as images.
  const { source, hash } = getState().experiment.data;
  const kind = source === 'images' && hash === file.hash ? source : file.kind;
  const bare = { ...file, kind };
  const { isNamed, choices } = await choicesFor(bare);
  await (kind === 'images'
    ? openImages(visit, { ...bare, choices })
    : openTable(visit, { ...bare, choices }, isNamed));
}

/** Settings that name no file are for the data that came with them, as under `--data`. A model's outputs are no data. */
async function aimedAt(visit: Visit, { file, isKnownSet }: Found, stated: Stated): Promise<Stated> {
  if (stated['data.hash']) return stated;
  if (file.kind === 'table' && (await preview(visit, file)).use === 'posteriors') return stated;
  return { ...stated, ...settingsForData(stated, file.kind, isKnownSet), 'data.hash': file.hash };
}

/** An experiment file may come together with its data. */
export function openFiles(picked: Picked[]): void {
  begin(async (visit) => {
    const { experiment, name, data } = await select(picked, visit.signal);
    const stated = experiment && (await visit.ask((reader) => reader.experiment(experiment)));
    const found = data.length > 0 ? await identify(visit, name, data) : undefined;
    if (stated) {
      openExperiment(validate(found ? await aimedAt(visit, found, stated) : stated));
      goToLab();
    }
    if (found) await openData(visit, found.file);
    else close();
  });
}

export function reopen(file: OwnFile): void {
  begin(async (visit) => {
    if ((await standingOf(file)) === 'open') close();
    else await accept(visit, file);
    if (file.kind !== 'posteriors' && !useOpening.getState().isShown) goToLab();
  });
}

export function review(file: OwnFile, use: Preview['use']): void {
  begin(async (visit) => showDraft(visit, file, await preview(visit, file, use)));
}

/** Shows the open table's preview again. If the table is missing, the dialog asks for it. */
export function reviewTable(): void {
  const { experiment, choices } = getState();
  void findFile(experiment.data).then((file) => {
    if (file) review({ ...file, choices: splitChoices(choices).ofFile }, 'table');
    else useOpening.setState({ isShown: true });
  });
}

/** Replaces the draft's choices, and previews it again. */
export function correct(choices: Choices, use?: Preview['use']): void {
  const { draft } = useOpening.getState();
  const current = visit;
  if (!draft || !current) return;
  const file = { ...draft.file, choices };
  useOpening.setState({ draft: { ...draft, file, isCurrent: false } });
  preview(current, file, use ?? draft.preview.use)
    .then((seen) => useOpening.getState().draft?.file === file && showDraft(current, file, seen))
    .catch((error: unknown) => fail(current, error));
}

export function acceptDraft(): void {
  const { draft } = useOpening.getState();
  const current = visit;
  if (!draft || !current) return;
  const { plan, use } = draft.preview;
  // A close call that the user lets stand is a choice, and must not change with a later release's guess.
  const label =
    plan?.rivalLabel === undefined ? undefined : plan.columns.find(({ role }) => role === 'label');
  const choices = { ...draft.file.choices, ...(label && { 'data.label': label.key }) };
  const file = asPreviewed({ ...draft.file, choices }, draft.preview);
  if (use === 'images') useOpening.setState({ draft: undefined, progress: { doing: 'Opening', share: 0 } });
  (use === 'images' ? openImages : accept)(current, file).catch((error: unknown) => fail(current, error));
}
