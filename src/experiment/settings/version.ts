import { InputError } from '../../data/input-error';
import { FORMAT_VERSION } from './experiment';
import { quote } from './schema';

/** A missing version is version 1. */
export function checkVersion(version: unknown, what: string): void {
  if (version === undefined || version === FORMAT_VERSION) return;
  if (Number.isInteger(version) && Number(version) > FORMAT_VERSION) {
    throw new InputError(
      `${what} has format version ${version}, from a newer FedReLa Lab. This one reads version ${FORMAT_VERSION}: update it to go on.`,
    );
  }
  throw new InputError(`${what} has version ${quote(version)}; version must be ${FORMAT_VERSION}.`);
}
