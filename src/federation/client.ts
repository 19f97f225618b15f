/** One client, inside a worker: its data, its turn of training, and its re-allocator. */
import type { Method, Predictor } from '../algorithms/algorithm';
import { logCounts } from '../algorithms/fedetf';
import type { LabelledSamples } from '../data/dataset';
import { type Augment, drawCrops } from '../engines/crops';
import type { Engine, LoadedSamples, PredictionOptions, Sgd } from '../engines/engine';
import type { Model } from '../engines/model';
import { allFinite, argmaxRows, countLabels, indices, mean, softmaxRows } from '../math/arrays';
import { type Random, randomStream, shuffle } from '../math/random';
import type { Variant } from '../relabel/equations';
import { type Scores, scoreClient } from '../relabel/reallocator';
import { vetoTest } from '../relabel/veto';
import { Diverged } from './divergence';
import { addOffsets, splitOffsets } from './offsets';
import type { Broadcast, ConfusionCells, ConfusionPoll, Update } from './protocol';
import { REMEDIES } from './remedies';
import { MOST_SIDE_BY_SIDE } from './request-batcher';
import { applyVetoes, isRelabelling, labelsByHand, newLabels, type Treatment } from './treatment';

export interface ClientData {
  id: number;
  samples: LabelledSamples;
  /** The samples' rows in the whole training set. They key the re-labelling draws. */
  sampleIds: Uint32Array;
}

export interface LocalTraining {
  model: Model;
  method: Method;
  predictor: Predictor;
  sgd: Sgd;
  epochs: number;
  augment?: Augment;
  seed: number;
}

/** The global model that clients receive at the re-labelling round. */
export interface ForkModel {
  weights: Float32Array;
  variant: Variant;
  /** The whole federation's rare classes, for a veto by kind. FedReLa itself never reads them. */
  rare: number[];
}

export interface Instructions {
  training: LocalTraining;
  treatment: Treatment;
  fork?: ForkModel;
}

export interface TurnResult {
  update: Update;
  memory?: Float32Array;
}

export async function predictWith(
  { model, weights }: Predictor,
  samples: LoadedSamples,
  trained: Float32Array,
  options?: PredictionOptions,
) {
  const { weights: own, offsets } = splitOffsets(model, trained);
  const prediction = await samples.predict(model, weights(own), options);
  if (!allFinite(prediction.logits)) throw new Diverged('so far that the model cannot predict');
  addOffsets(prediction.logits, offsets);
  return prediction;
}

export class Client {
  private readonly id: number;
  private readonly labels: Uint16Array;
  private readonly sampleIds: Uint32Array;
  private readonly samples: LoadedSamples;
  private scored?: { fork: ForkModel; scores: Scores };
  private shuffled?: { training: LocalTraining; round: number; epochs: Uint32Array[] };
  /** By treatment, for the branches that are being trained. */
  private readonly relabelled = new Map<string, Uint16Array>();

  constructor({ id, samples, sampleIds }: ClientData, engine: Engine) {
    this.id = id;
    this.labels = samples.labels;
    this.sampleIds = sampleIds;
    this.samples = engine.load(samples);
  }

  async train(
    { round, weights, vector }: Broadcast,
    instructions: Instructions,
    memory?: Float32Array,
    spare?: Float32Array,
  ): Promise<TurnResult> {
    const { model, method, sgd, seed } = instructions.training;
    const labels = await this.labelsFor(instructions);
    const { treatment } = instructions;
    const remedy = treatment.remedy && REMEDIES[treatment.remedy];
    const epochs = remedy?.drawEpoch
      ? this.drawEpochs(instructions.training, round, remedy.drawEpoch.bind(null, labels, model.classes))
      : this.shuffledEpochs(instructions.training, round);
    const cropping =
      instructions.training.augment === 'crop-flip' && randomStream(seed, 'crops', round, this.id);
    const classCounts = countLabels(labels, model.classes);
    const objective = method.objective({ model, weights, vector, classCounts, memory });
    if (remedy?.logitOffsets) objective.logitOffsets = remedy.logitOffsets(classCounts);
    if (treatment.rule === 'oracle') objective.logitOffsets = logCounts(treatment.globalCounts);
    const velocity = method.keeps === 'velocity' ? (memory ?? new Float32Array(weights.length)) : undefined;

    const trained = await this.samples.train(model, {
      weights,
      labels,
      epochs,
      crops: cropping ? epochs.map(({ length }) => drawCrops(length, cropping)) : undefined,
      sgd,
      objective,
      velocity,
      spare,
    });
    const steps = epochs.length * Math.ceil(labels.length / sgd.batchSize);
    // Written out: for a small network, spreading these objects took a tenth of the turn.
    const reply = method.reply({
      model,
      weights,
      vector,
      classCounts,
      memory,
      trained: trained.weights,
      steps,
      sgd,
    });
    const update: Update = {
      client: this.id,
      samples: labels.length,
      scalars: reply.scalars,
      weights: trained.weights,
    };
    if (reply.vector) update.vector = reply.vector;
    const { keeps } = method;
    return {
      update,
      memory: keeps === 'nothing' ? undefined : keeps === 'own' ? reply.memory : trained[keeps],
    };
  }

  async loss({ weights }: Broadcast, instructions: Instructions): Promise<number> {
    const labels = await this.labelsFor(instructions);
    const posteriors = await this.posteriors(instructions.training, weights);
    const { classes } = instructions.training.model;
    const surprise = (row: number) => -Math.log(Math.max(posteriors[row * classes + labels[row]], 1e-300));
    return mean(indices(labels.length).map(surprise));
  }

  classCounts({ model }: LocalTraining): number[] {
    return countLabels(this.labels, model.classes);
  }

  async confusions(
    { weights, offsets }: ConfusionPoll,
    { predictor, model }: LocalTraining,
  ): Promise<ConfusionCells[]> {
    const { logits } = await predictWith(predictor, this.samples, weights);
    return offsets.map((shift) => {
      const counts = new Map<number, number>();
      argmaxRows(addOffsets(logits.slice(), shift), model.classes).forEach((predicted, row) => {
        const cell = this.labels[row] * model.classes + predicted;
        counts.set(cell, (counts.get(cell) ?? 0) + 1);
      });
      // Sorted, so that their order says nothing of the rows'.
      const cells = Uint32Array.from(counts.keys()).sort();
      return { cells, counts: cells.map((cell) => counts.get(cell) ?? 0) };
    });
  }

  /** Q and z, computed once for each fork. */
  async scores({ training, fork }: Instructions): Promise<Scores> {
    if (!fork) throw new Error('A client cannot re-label before it has the model of the fork.');
    if (this.scored?.fork !== fork) {
      const posteriors = await this.posteriors(training, fork.weights);
      this.relabelled.clear();
      this.scored = {
        fork,
        scores: scoreClient(posteriors, this.labels, training.model.classes, fork.variant),
      };
    }
    return this.scored.scores;
  }

  /** The labels that this client trains on in a branch. */
  async labelsFor(instructions: Instructions): Promise<Uint16Array> {
    const { treatment, training, fork } = instructions;
    if (treatment.rule === 'by-hand') return labelsByHand(this.labels, this.sampleIds, treatment.labels);
    if (!isRelabelling(treatment)) return this.labels;
    const scores = await this.scores(instructions);
    const key = JSON.stringify(treatment);
    const known = this.relabelled.get(key);
    if (known) return known;
    const labels = newLabels(scores, this.sampleIds, treatment, training.seed);
    const isForbidden = vetoTest(treatment.veto, fork?.rare ?? [], training.seed);
    applyVetoes(this.id, this.sampleIds, this.labels, labels, isForbidden);
    if (this.relabelled.size > 2 * MOST_SIDE_BY_SIDE) this.relabelled.clear();
    this.relabelled.set(key, labels);
    return labels;
  }

  dispose(): void {
    this.samples.dispose();
  }

  private drawEpochs({ seed, epochs }: LocalTraining, round: number, draw: (random: Random) => Uint32Array) {
    const random = randomStream(seed, 'batches', round, this.id);
    return indices(epochs).map(() => draw(random));
  }

  /** Every branch takes the same batches in a round, so those that train side by side shuffle once. */
  private shuffledEpochs(training: LocalTraining, round: number): Uint32Array[] {
    if (this.shuffled?.training !== training || this.shuffled.round !== round) {
      const epochs = this.drawEpochs(training, round, (random) => shuffle(this.rowNumbers(), random));
      this.shuffled = { training, round, epochs };
    }
    return this.shuffled.epochs;
  }

  private rowNumbers(): Uint32Array {
    const rows = new Uint32Array(this.labels.length);
    for (let row = 0; row < rows.length; row++) rows[row] = row;
    return rows;
  }

  private async posteriors({ method, model }: LocalTraining, weights: Float32Array) {
    const predictor = method.predictor(model, 'posteriors');
    return softmaxRows((await predictWith(predictor, this.samples, weights)).logits, model.classes);
  }
}
