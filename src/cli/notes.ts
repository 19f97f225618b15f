/** Warnings, on standard error. */
import type { Plan } from '../data/plan';
import type { Facts } from '../experiment/findings/facts';
import { whyNoChange, whySoMany } from '../experiment/findings/labels';
import type { Experiment } from '../experiment/settings/experiment';
import type { Population } from '../experiment/setup/population';
import { warningsOf } from '../experiment/setup/warnings';
import { planReport, remarksOf } from './plan-report';
import { printable } from './text-table';

/** A grid's seeds would repeat them. */
const printed = new Set<string>();

function note(text: string | undefined, about?: string, topic = text): void {
  const key = JSON.stringify([about, topic]);
  if (!text || printed.has(key)) return;
  printed.add(key);
  console.error(printable(about ? `Note: ${about}: ${text}` : `Note: ${text}`));
}

/** Once, though a grid's seeds may each draw other test rows. */
export function notePlan(plan: Plan): void {
  const key = JSON.stringify([plan.files, plan.columns, plan.labels]);
  if (!printed.has(key)) console.error(`${planReport(plan)}\n`);
  printed.add(key);
  for (const remark of remarksOf(plan)) note(remark);
}

/** What was guessed of the data, and the settings that do not suit it. */
export function noteSetup(experiment: Experiment, population: Population, about?: string): void {
  const { plan, notices } = population.dataset;
  if (plan) notePlan(plan);
  else for (const notice of notices) note(notice);
  for (const [topic, text] of Object.entries(warningsOf(experiment, population))) note(text, about, topic);
}

/** That no label changed though some should have, or that very many did. */
export function noteLabels(facts: Omit<Facts, 'pairs'>, about?: string): void {
  if (facts.experiment.relabel.tau > 0) note(whyNoChange(facts), about, 'none');
  note(whySoMany(facts), about, 'many');
}
