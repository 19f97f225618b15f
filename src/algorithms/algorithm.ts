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
export interface ServerState {
  /** The one entry that is sent to the clients, beside the weights. */
  readonly vector?: Float32Array;
  readonly [name: string]: ArrayLike<number> | undefined;
}

/** What a client knows as its turn begins. */
export interface TurnStart {
  model: Model;
  /** The global weights. */
  weights: Float32Array;
  /** The server's, if it keeps one. */
  vector?: Float32Array;
  classCounts: number[];
  /** What the client kept from its last turn. */
  memory?: Float32Array;
}

/** What a client sends beside its weights, and what it keeps if that is the algorithm's own. */
export interface Reply {
  scalars: number[];
  vector?: Float32Array;
  memory?: Float32Array;
}

/** A round's updates, added up. Its arrays cover the trainable weights only. */
export interface Aggregate {
  round: number;
  /** stepSize · Σ share · (client's weights − w). The server then adds it to w, so a rule may rewrite it. */
  change: Float64Array;
  /** The sum of the clients' vectors; empty if they sent none. */
  vectorSum: Float64Array;
  /** How many clients answered, and how many have data. */
  replies: number;
  clients: number;
  /** The same in both arms. */
  random: Random;
}

export interface Predictor {
  model: Model;
  weights(trained: Float32Array): Float32Array;
}

/** FedAvg supplies every step that an algorithm leaves out. */
export interface Method {
  /** Adds the algorithm's own layers and head. It may be slow, and runs in a worker. */
  closeModel(builder: ModelBuilder, random: Random): Model;
  /** The network that is tested, or the one that supplies Q. For most algorithms they are the same. */
  predictor(model: Model, use?: 'test' | 'posteriors'): Predictor;

  /** What a client keeps from one turn to its next, where it comes back as `memory`. */
  keeps: 'nothing' | 'weights' | 'velocity' | 'own';
  objective(turn: TurnStart): Objective;
  reply(turn: TurnStart & { trained: Float32Array; steps: number; sgd: Sgd }): Reply;

  /**
   * The server sets w ← w + stepSize · Σ share · (client's weights − w). `distance` measures how far the
   * client moved. Running statistics are no weights: they are averaged by samples under every algorithm.
   */
  share(report: Report, state: ServerState, distance: () => number): number;
  stepSize(reports: Report[]): number;
  /** For a server that keeps vectors, or does more than add the change. Gives its next state. */
  serverRule?(aggregate: Aggregate, state: ServerState): ServerState;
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

type Parameter = (NumberParameter | ChoiceParameter) & {
  /** For one that has no effect beside some of the algorithm's other settings. */
  appliesTo?(experiment: { algorithm: AlgorithmSettings }): boolean;
};

export interface Algorithm<Settings extends AlgorithmSettings = AlgorithmSettings> {
  title: string;
  /** Two sentences for the page. */
  summary: string;
  parameters: Record<keyof Settings, Parameter>;
  /** Stored links leave these out, so a change needs a new format version. */
  defaults: Settings;
  /** Replaces the data's defaults for the optimiser. */
  sgd?: Partial<Sgd>;
  /** For remedies that offset logits: whether it has offsets of its own already, or a loss that ignores them. */
  logitOffsets?(settings: Settings): 'own' | 'ignored';
  /** Says why it will do badly with clients of these sizes, if it will. */
  warning?(clients: { samples: number; steps: number }[], sgd: Sgd): string | undefined;
  create(settings: Settings): Partial<Method>;
}
