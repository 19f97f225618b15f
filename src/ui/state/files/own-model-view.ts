/** What the link says of this page. Its keys are its own, so that the Lab's client and sample stay as they are. */

import type { State } from '../store';
import type { FileReference, OwnFile } from './own-file';

export const OWN_MODEL_PAGE = 'own-model';

export const NO_OUTPUTS = { ownFile: undefined, ownHash: undefined, ownClient: undefined, ownRow: undefined };

export function outputsIn(view: State['view']): FileReference {
  return { file: view.ownFile ?? '', hash: view.ownHash ?? '' };
}

export function viewOfOutputs({ name, hash }: OwnFile) {
  return { ownFile: name, ownHash: hash };
}
