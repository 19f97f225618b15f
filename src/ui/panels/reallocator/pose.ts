/** What in a column follows τ and the stage. */
import { clamp } from '../../../math/arrays';
import { squash } from '../../../relabel/equations';
import type { Point } from '../../kit/canvas';
import { between } from '../../kit/motion';
import type { AnyRule } from '../live-rule';
import { type Column, qOf, weightOf, xOfQ, xOfZ, zOf } from './column';
import { STAGES, type Stage } from './stages';

/** The column at one moment: its threshold, and how far each stage has come, from 0 to 1. */
export type Pose = Record<Stage, number> & { cut: number };

/** `level` counts stages, and lies between two while the dots move. */
export function poseAt(level: number, cut: number, rule: AnyRule): Pose {
  const [q, z, threshold, tanh, weight, rings] = STAGES.map((_, at) => clamp(level - at + 1, 0, 1));
  const hasZ = Number(rule !== 'no-z');
  return { q, z: z * hasZ, threshold: threshold * hasZ, tanh, weight, rings, cut };
}

export function isCandidate(column: Column, pose: Pose, row: number): boolean {
  return column.rule === 'no-z' || zOf(column, row) > pose.cut;
}

/** A candidate leaves its pile for its exact place, and then rises to the height of its chance. */
export function placeOf(column: Column, pose: Pose, row: number): Point {
  const label = column.scores.labels[row];
  const { floor, rise } = column.laneOf[label];
  const [alongQ, alongZ] = column.piles;
  const piled = {
    x: between(alongQ.x[row], alongZ.x[row], pose.z),
    height: between(alongQ.height[row], alongZ.height[row], pose.z),
  };
  // A pile may reach across the threshold, but no sample that stays in it does.
  if (!isCandidate(column, pose, row))
    return {
      x: between(piled.x, Math.min(piled.x, xOfZ(column, pose.cut)), pose.threshold),
      y: floor - piled.height,
    };
  const [q, z] = [qOf(column, row), zOf(column, row)];
  const [x, squashed] =
    column.rule === 'no-z' ? [xOfQ(column, q), q] : [xOfZ(column, z), squash(z, pose.cut)];
  const chance = squashed * between(1, weightOf(column, label), pose.weight);
  return {
    x: between(piled.x, x, Math.max(pose.threshold, pose.tanh)),
    y: floor - between(piled.height, chance * rise, pose.tanh),
  };
}

/** The smallest τ, in tenths, that lets through every row above a z. */
export function tauFor(column: Column, z: number): number {
  const rows = column.scores.labels.length;
  let above = 0;
  while (above < rows && zOf(column, column.scores.ranking[column.target * rows + above]) > z) above++;
  return Math.ceil((1000 * above) / rows - 1e-9) / 10;
}
