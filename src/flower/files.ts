/** The files of a Flower app: the Python in app/ as it stands, and an experiment's settings and data beside it. */
import { strToU8 } from 'fflate';
import { type Dataset, type LabelledSamples, takeRows } from '../data/dataset';
import { int64, shapedInputs } from '../data/export/arrays';
import { toCsv } from '../data/export/csv';
import { toNpz } from '../data/export/npz';
import { InputError } from '../data/input-error';
import { reportLines } from '../experiment/findings/report-lines';
import { rareOrEmpty } from '../experiment/results/moves';
import { testGroupsOf } from '../experiment/results/outcome';
import type { Choices, Experiment } from '../experiment/settings/experiment';
import { writeExperimentFile } from '../experiment/settings/file';
import { withoutDefaults } from '../experiment/settings/schema';
import type { Federation } from '../experiment/training/federation';
import { sum } from '../math/arrays';
import { describeNetwork, toStateDict } from './network';
import { describeRule } from './rule';
import { RUN_CONFIG, refusalOf, settingsOf } from './support';

const SOURCES = import.meta.glob<string>('./app/**/*.{py,toml,md}', {
  query: '?raw',
  import: 'default',
  eager: true,
});

function samplesNpz(samples: LabelledSamples, { image }: Dataset, more: Parameters<typeof toNpz>[0]) {
  return toNpz({ x: shapedInputs(samples, image), label: int64(samples.labels), ...more });
}

/** Lines of TOML, whose numbers and plain strings are written as JSON's are. */
function runConfig(experiment: Experiment, clients: number, sampledFrom: number): string {
  const { relabel, remedy } = experiment;
  // These two are always written, since --run-config can only change a setting that is there.
  const settings: Choices = {
    ...settingsOf(experiment),
    'relabel.veto': (relabel.veto ?? []).join('/'),
    'remedy.goal': remedy.goal ?? 'balanced',
  };
  const carried = Object.entries(RUN_CONFIG).filter(([path]) => path in settings);
  const lines = carried.map(([path, name]) => `${name} = ${JSON.stringify(settings[path])}\n`);
  return `clients = ${clients}\nsampled-from = ${sampledFrom}\n${lines.join('')}`;
}

/** By path. Users' names go only into data/, which is never run and never sent to a node. */
export async function flowerApp(
  federation: Federation,
  experiment: Experiment,
): Promise<Record<string, Uint8Array>> {
  const refusal = refusalOf(experiment);
  if (refusal) throw new InputError(refusal);
  const { population, deployment } = federation;
  const { dataset, clientRows, clientNames, trainCounts } = population;
  const { active, plan } = deployment;
  if (active.length === 0) throw new InputError('No client has anything to train on.');

  const texts = Object.fromEntries(
    Object.entries(SOURCES).map(([path, text]) => [path.slice('./app/'.length), text]),
  );
  texts['pyproject.toml'] += runConfig(experiment, active.length, clientRows.length);
  texts['README.md'] = texts['README.md']
    .replaceAll('{{clients}}', String(active.length))
    .replace('{{last}}', String(active.length - 1));
  texts['fedrela_app/network.json'] = `${JSON.stringify(describeNetwork(plan.model), null, 2)}\n`;
  texts['fedrela_app/rule.json'] = `${JSON.stringify(describeRule(experiment.relabel), null, 2)}\n`;
  texts['data/experiment.json'] = writeExperimentFile(withoutDefaults(settingsOf(experiment)));
  texts['data/partitions.csv'] = toCsv([
    ['partition-id', 'client', 'samples'],
    ...active.map((client, at) => [at, clientNames[client], clientRows[client].length]),
  ]);

  const report = JSON.stringify({
    ...reportLines(population),
    trainRows: sum(trainCounts),
    rare: rareOrEmpty(population),
  });
  const groups = testGroupsOf(dataset);
  const files: Record<string, Uint8Array> = {
    ...Object.fromEntries(Object.entries(texts).map(([path, text]) => [path, strToU8(text)])),
    'data/first-weights.npz': toNpz(toStateDict(plan.model, await federation.baseline.weightsAt(0))),
    'data/test.npz': samplesNpz(dataset.test, dataset, {
      report: { values: [report], shape: [] },
      ...(groups && { group: int64(groups) }),
    }),
  };
  if (experiment.algorithm.name === 'dp-fedavg') {
    // Where each weight stands in our order, which is the order that its noise is drawn in.
    const places = new Uint32Array(plan.model.parameters).map((_, place) => place);
    files['data/weight-places.npz'] = toNpz(toStateDict(plan.model, places));
  }
  for (const [at, client] of active.entries()) {
    const rows = clientRows[client];
    const keys = { sample: int64(rows), client: { values: int64([client]), shape: [] } };
    files[`data/partition-${at}.npz`] = samplesNpz(takeRows(dataset.train, rows), dataset, keys);
  }
  return files;
}
