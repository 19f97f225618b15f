import { clamp } from '../../../math/arrays';

/** Leaves a core for the page where there are more than two. A worker gets the same answer as the page. */
export function workerCount(): number {
  const cores = navigator.hardwareConcurrency || 2;
  return clamp(cores > 2 ? cores - 1 : cores, 1, 8);
}
