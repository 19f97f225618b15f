import { accessSync, constants, existsSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError, messageOf } from '../data/input-error';

/** Before any training, so that no work is lost to a mistyped path, and no input to a repeated one. */
export function checkOutputs(outputs: (string | undefined)[], inputs: (string | undefined)[]): void {
  const identityOf = (path: string) => {
    const stats = existsSync(path) ? statSync(path) : undefined;
    return stats?.isFile() && stats.ino !== 0 ? `${stats.dev} ${stats.ino}` : resolve(path);
  };
  const taken = new Set(inputs.filter((path) => path !== undefined).map(identityOf));
  for (const path of outputs.filter((given) => given !== undefined)) {
    const refuse = (cause: string) => new InputError(`Cannot write ${path}: ${cause}.`);
    if (taken.has(identityOf(path))) throw refuse('this command reads or writes that file already');
    taken.add(identityOf(path));
    if (!existsSync(dirname(path))) throw refuse(`there is no folder ${dirname(path)}`);
    if (existsSync(resolve(path)) && statSync(resolve(path)).isDirectory()) throw refuse('it is a folder');
    try {
      accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
    } catch {
      throw refuse('permission is denied');
    }
  }
}

export function writeOutput(path: string, text: string): void {
  try {
    writeFileSync(path, text);
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}
