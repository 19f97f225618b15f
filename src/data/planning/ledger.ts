/** Keeps account of every file while their roles are decided, so that none is left out in silence. */
import { groups } from 'd3-array';
import { listed } from '../../text/format';
import { toldRole } from '../file-names';
import { Guesser } from '../guesses';
import { InputError } from '../input-error';
import type { FilePlan, Question } from '../plan';
import type { PlanSettings } from '../plan-settings';

/** It keeps the roles decided so far, so that the page can offer to change them. */
export class FilesError extends InputError {
  constructor(
    message: string,
    readonly files: FilePlan[],
  ) {
    super(message);
  }
}

export class Ledger {
  readonly guesser: Guesser;
  readonly notices: string[] = [];
  readonly questions: Question[] = [];
  private readonly plans = new Map<string, FilePlan>();
  /** The folders that all files lie in, with a closing slash. */
  readonly root: string;

  constructor(
    paths: string[],
    readonly settings: PlanSettings,
  ) {
    this.guesser = new Guesser(settings.reading);
    // An .npz file is a folder of arrays to the readers, but a file to the user.
    let root = paths[0].replace(/(?<=\.npz)\/.*/i, '').replace(/[^/]*$/, '');
    while (!paths.every((path) => path.startsWith(root))) root = root.replace(/[^/]*\/$/, '');
    this.root = root;
  }

  nameOf(path: string): string {
    return path.startsWith(this.root) ? path.slice(this.root.length) : path;
  }

  told(path: string) {
    return toldRole(path, this.settings);
  }

  enter(path: string, plan: Omit<FilePlan, 'name'>): void {
    this.plans.set(path, { ...this.plans.get(path), name: this.nameOf(path), ...plan });
  }

  /** @param reason Completes "because …". */
  leaveOut(path: string, reason: string): void {
    this.enter(path, { role: 'left out', reason });
  }

  get files(): FilePlan[] {
    return [...this.plans.values()].sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  }

  leftOutNotices(): string[] {
    const leftOut = this.files.filter(({ role }) => role === 'left out');
    return groups(leftOut, ({ reason }) => reason).map(([reason, same]) => {
      const names = same.map(({ name }) => name);
      return `Left out ${listed(names, 5)}${same.length > 1 ? ', each' : ''} because ${reason}.`;
    });
  }
}
