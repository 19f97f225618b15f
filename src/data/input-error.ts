/** Something is wrong with what the user gave us. The message names the cause and is shown as it is. */
export class InputError extends Error {
  override name = 'InputError';
}

/** Goes by name, because an error loses its class on the way out of a worker. */
export function isInputError(error: unknown): error is Error {
  return error instanceof Error && error.name === 'InputError';
}

export function damaged(name: string): InputError {
  return new InputError(`${name} is cut off or damaged. Download or copy it again.`);
}

/** For a `catch` around a library: whatever it throws at a file means that the file is damaged. */
export function asDamage(name: string, error: unknown): Error {
  return isInputError(error) ? error : damaged(name);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
