/** From picked files to data on screen. Nothing on the page changes until a file has proved good. */
import { proxy } from 'comlink';
import { baseName, hasTableName } from '../../../data/files';
import { InputError, isInputError, messageOf } from '../../../data/input-error';
import type { Choices } from '../../../experiment/settings/experiment';
import { resolve, validate } from '../../../experiment/settings/schema';
import { formatCount, plural } from '../../../text/format';
import { notify, openExperiment } from '../../state/actions';
import { keepImages } from '../../state/files/own-data';
import type { OwnFile, Part } from '../../state/files/own-file';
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

async function openImages(visit: Visit, file: OwnFile): Promise<void> {
  const dataset = await visit.ask((reader) => reader.images(file, reporter(visit)));
  const { title, train, test, classes, notices } = dataset;
  keepImages(file.hash, dataset);
  await accept(visit, {
    ...file,
    name: file.parts.length > 1 ? `${title} (${file.parts.length} files)` : file.name,
    summary: `${formatCount(train.count)} + ${plural(test.count, 'image')}, ${plural(classes.length, 'class', 'classes')}`,
    // The default makes classes 0, 2 and 4 rare.
    choices: classes.length < 5 ? { 'imbalance.minority': [0] } : {},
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

async function openTable(visit: Visit, found: OwnFile): Promise<void> {
  const standing = await standingOf(found);
  const isOnOwnModel = getState().view.page === OWN_MODEL_PAGE;
  const isNamed = !isOnOwnModel && standing !== 'unrelated' && standing !== 'rival';
  const known = await findFile({ file: found.name, hash: found.hash });
  const file = {
    ...found,
    choices: splitChoices(isNamed ? getState().choices : (known?.choices ?? {})).ofTable,
  };
  const seen = await preview(visit, file, isOnOwnModel ? 'posteriors' : isNamed ? 'table' : undefined);

  // No choice of encoding will mend a photograph, or a selection of several tables.
  const isMendable = seen.layout || (file.parts.length === 1 && hasTableName(file.name));
  if (!isMendable) throw new InputError(seen.problems[0]);
  const needsNoLook = seen.use === 'posteriors' || standing === 'awaited';
  if (!needsNoLook || seen.problems.length > 0) return showDraft(visit, file, seen);
  await accept(visit, asPreviewed(file, seen));
  if (seen.use === 'table') tell(seen.notices);
}

async function openData(visit: Visit, parts: Part[]): Promise<void> {
  const name = parts.length === 1 ? baseName(parts[0].name) : plural(parts.length, 'file');
  const found = await visit.ask((reader) => reader.identify(name, parts, reporter(visit)));
  const file: OwnFile = { version: 1, name, summary: '', openedAt: 0, choices: {}, ...found };
  await (file.kind === 'images' ? openImages : openTable)(visit, file);
}

/** An experiment file may come together with its data. */
export function openFiles(picked: Picked[]): void {
  begin(async (visit) => {
    const { experiment, data } = await select(picked, visit.signal);
    if (experiment) {
      openExperiment(validate(await visit.ask((reader) => reader.experiment(experiment))));
      goToLab();
    }
    if (data.length > 0) await openData(visit, data);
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
    if (file) review({ ...file, choices: splitChoices(choices).ofTable }, 'table');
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
  accept(current, asPreviewed(draft.file, draft.preview)).catch((error: unknown) => fail(current, error));
}
