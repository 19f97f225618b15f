/**
 * An algorithm is a local objective, given as data, and a server rule. It knows no engine, and
 * nothing of re-labelling. To add one, write a file like fedprox.ts and list it in registry.ts.
 */
import type { Objective, Sgd } from '../engines/engine';
import type { Model, ModelBuilder } from '../engines/model';
import type { Random } from '../math/random';

/** What a client tells the server beside its weights. */
export interface Report {
  client: number;
  samples: number;
  scalars: number[];
}

/** Never changed in place, so that branches can share a checkpoint's. */
export type ServerState = Readonly<Record<string, readonly number[]>>;

export interface Predictor {
  model: Model;
  weights(trained: Float32Array): Float32Array;
}

/** FedAvg supplies every step that an algorithm leaves out. */
export interface Method {
  /** Adds the algorithm's own layers and head. It may be slow, and runs in a worker. */
  closeModel(builder: ModelBuilder, random: Random): Model;
  /** The network that is tested and that supplies Q. */
  predictor(model: Model): Predictor;

  /** What a client keeps from one turn to its next, where it comes back as `memory`. */
  keeps: 'nothing' | 'weights' | 'velocity';
  objective(client: { classCounts: number[]; memory?: Float32Array }): Objective;
  scalars(steps: number, sgd: Sgd): number[];

  /** The server sets w ← w + stepSize · Σ share · (client's weights − w). */
  share(report: Report, state: ServerState): number;
  stepSize(reports: Report[]): number;
  /** For a server that asks every client with data for its training loss before some rounds. */
  lossPoll?: {
    isDue(round: number): boolean;
    update(state: ServerState, losses: Map<number, number>, clients: number): ServerState;
  };
}

interface Explained {
  label: string;
  /** One line for the control. */
  help: string;
}

export interface NumberParameter extends Explained {
  kind: 'number';
  min: number;
  max: number;
  whole?: boolean;
}

export interface ChoiceParameter extends Explained {
  kind: 'choice';
  /** Each value with the name that the page shows for it. */
  options: Record<string, string>;
}

export type AlgorithmSettings = Record<string, number | string>;

export interface Algorithm<Settings extends AlgorithmSettings = AlgorithmSettings> {
  title: string;
  /** Two sentences for the page. */
  summary: string;
  parameters: Record<keyof Settings, NumberParameter | ChoiceParameter>;
  /** Stored links leave these out, so a change needs a new format version. */
  defaults: Settings;
  /** Replaces the data's defaults for the optimiser. */
  sgd?: Partial<Sgd>;
  /** Says why it will do badly with clients of these sizes, if it will. */
  warning?(clients: { samples: number; steps: number }[], sgd: Sgd): string | undefined;
  create(settings: Settings): Partial<Method>;
}
