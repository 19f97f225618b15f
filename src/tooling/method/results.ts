/** The measurements behind docs/method.md: what is run, and what is kept of it. */
import { existsSync, readFileSync } from 'node:fs';
import type { Choices } from '../../experiment/settings/experiment';
import type { Goal } from '../../federation/goal';

export const RESULTS_FILE = 'docs/method/results.json';
export const SEEDS = [0, 1, 2, 3, 4];

export interface Case {
  title: string;
  choices?: Choices;
  /** In the folder of tables. */
  file?: string;
}

const FASHION: Case = { title: 'Fashion-MNIST', choices: { 'data.source': 'fashion-mnist' } };

export const CASES: Case[] = [
  { title: 'Four blobs' },
  { title: 'Moons', choices: { 'data.source': 'moons' } },
  { title: 'Rings', choices: { 'data.source': 'rings' } },
  { title: 'Spirals', choices: { 'data.source': 'spirals' } },
  { title: 'Long tail', choices: { 'data.source': 'long-tail' } },
  FASHION,
  { title: 'Red wine', file: 'winequality-red.csv' },
  { title: 'Hypothyroid', file: 'hypothyroid.arff' },
  { title: 'Glass', file: 'glass.data' },
  { title: 'Breast cancer', file: 'breast-cancer-wisconsin.data' },
  { title: 'Penguins', file: 'penguins.csv' },
  {
    title: 'Red wine, overfitted',
    file: 'winequality-red.csv',
    choices: {
      'model.hidden': [128, 128],
      'clients.alpha': 100,
      'training.epochs': 5,
      'training.momentum': 0.8,
    },
  },
];

/** Forbidding the moves between common classes. */
export const VETO = { cases: [CASES[0], FASHION], tau: 20, selector: 'kind:between-common' };

export interface VetoArm {
  relabelled: number;
  rare: number;
  overall: number;
}

export interface Measured {
  title: string;
  seed: number;
  fitsTrainingRows: boolean;
  /** Scores are in percent, and lists are by candidate. */
  goals: Record<
    Goal,
    { chosen: number; taus: number[]; estimates: number[]; tests: number[]; shift: number }
  >;
  veto?: Record<'free' | 'vetoed' | 'control', VetoArm>;
}

export function readResults(): Measured[] {
  return existsSync(RESULTS_FILE) ? JSON.parse(readFileSync(RESULTS_FILE, 'utf8')) : [];
}
