/** Makes a file the one that the page works on, keeping the settings that were waiting for it. */
import { filesIn } from '../../../data/fingerprint';
import { FILE_PATHS, hashWithPlan, planSettings } from '../../../experiment/settings/data-table';
import type { Choices, DataSettings } from '../../../experiment/settings/experiment';
import {
  chooseData,
  dismiss,
  notify,
  openChoices,
  openExperiment,
  resume,
  setView,
} from '../../state/actions';
import { choicesOf, isNamedBy, type OwnFile } from '../../state/files/own-file';
import { NO_OUTPUTS, OWN_MODEL_PAGE, outputsIn, viewOfOutputs } from '../../state/files/own-model-view';
import { findFile, forget, remember } from '../../state/files/remembered';
import { getState } from '../../state/store';

export function splitChoices(choices: Choices): { ofFile: Choices; others: Choices } {
  const part = (isOfFile: boolean) =>
    Object.fromEntries(Object.entries(choices).filter(([path]) => FILE_PATHS.includes(path) === isOfFile));
  return { ofFile: part(true), others: part(false) };
}

/**
 * How settings stand to a file. They may name it (`open`), or name it and lack it
 * (`awaited`), or lack another version of it (`namesake`), or lack a different file of its kind (`rival`).
 */
export type Standing = 'open' | 'awaited' | 'namesake' | 'rival' | 'unrelated';

export async function standingOf(file: OwnFile, data: DataSettings): Promise<Standing> {
  if (data.source !== file.kind) return 'unrelated';
  const named = await findFile(data);
  if (named) return named.hash === file.hash ? 'open' : 'unrelated';
  if (filesIn(data.hash) === file.hash || data.hash === '') return 'awaited';
  return data.file === file.name ? 'namesake' : 'rival';
}

export function goToLab(): void {
  if (getState().view.page !== 'lab') setView({ page: undefined });
}

function showOutputs(file: OwnFile): void {
  const isSame = isNamedBy(file, outputsIn(getState().view));
  setView({ page: OWN_MODEL_PAGE, ...(isSame ? {} : NO_OUTPUTS), ...viewOfOutputs(file) });
}

export function showFile(file: OwnFile, standing: Standing): void {
  dismiss('file');
  dismiss('reader');
  if (file.kind === 'posteriors') {
    showOutputs(file);
    return;
  }
  const { choices, experiment, failure } = getState();
  const own = choicesOf(file);
  const naming = { 'data.file': file.name, 'data.hash': hashWithPlan(file.hash, planSettings(own)) };
  if (standing === 'unrelated' || standing === 'rival') {
    chooseData(file.kind, { ...own, ...naming });
    goToLab();
  } else {
    const kept = { ...splitChoices(choices).others, ...splitChoices(own).ofFile, ...naming };
    // A link's selected client and sample hold for the very file that it names.
    if (standing === 'awaited') openChoices(kept);
    else openExperiment(kept);
    if (getState().view.page === OWN_MODEL_PAGE) goToLab();
    if (failure && getState().experiment === experiment) resume();
  }

  if (standing === 'namesake') {
    const text = `This “${file.name}” differs from the one that the settings were made with, so the numbers may differ too.`;
    notify({ topic: 'file', text });
  } else if (standing === 'rival') {
    const run = () => {
      dismiss('file');
      openExperiment({ ...choices, ...naming, 'data.hash': file.hash });
    };
    const text = `This is not the “${experiment.data.file}” that the settings asked for, so it opened with its own.`;
    notify({ topic: 'file', text, action: { label: 'Use those settings anyway', run } });
  }
}

/** Also takes it off the screen, since a change of settings could no longer read it. Gives the way back. */
export function forgetFile(file: OwnFile): () => void {
  const { experiment, choices, view } = getState();
  const [isTrained, isShown] = [experiment.data, outputsIn(view)].map((reference) =>
    isNamedBy(file, reference),
  );
  if (isTrained) chooseData('blobs');
  if (isShown) setView(NO_OUTPUTS);
  const forgotten = forget(file);
  const run = async () => {
    dismiss('forgotten');
    await forgotten;
    void remember(file);
    if (isTrained) openExperiment(choices);
    if (isShown) setView(viewOfOutputs(file));
  };
  notify({
    topic: 'forgotten',
    text: `This browser has forgotten “${file.name}”.`,
    action: { label: 'Undo', run },
  });
  return run;
}
