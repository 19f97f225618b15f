/** Where a drawing is while it is not in the link: during a visit to other data, or when it is too large. */
import { drawingProblem } from '../../data/drawing-format';
import { fingerprint } from '../../data/fingerprint';
import type { Choices } from '../../experiment/settings/experiment';
import { readLink, writeLink } from '../../experiment/settings/link';
import type { Problem } from '../../experiment/settings/schema';
import { localText } from '../kit/local-text';

/** About 12,000 characters. */
export const MOST_DOTS_IN_LINK = 4000;

/** Only what the user painted, so that opening someone's link never replaces it. */
export const storedDrawing = localText('drawing', 1);
/** The settings that the user last had on it, as a link. */
const storedSettings = localText('drawing-settings', 1);
/** Stands in for both where storage is refused. */
let own: Choices | undefined;
let lastShown: string | undefined;

const isSound = (points: unknown): points is string =>
  typeof points === 'string' && drawingProblem(points) === undefined;
const hashOf = (points: string) => fingerprint([{ name: '', bytes: new TextEncoder().encode(points) }]);

/** Call with the settings of any drawing on screen. Those of the user's own are kept with it. */
export function noteShown(choices: Choices): void {
  const { 'data.points': points = '', ...settings } = choices;
  lastShown = String(points);
  if (points !== (own?.['data.points'] ?? storedDrawing.read())) return;
  own = choices;
  storedSettings.write(writeLink({ choices: settings, view: {} }));
}

/** Makes these dots the user's own drawing. False if the browser will not store them. */
export function keepAsOwn(points: string): boolean {
  own = { ...own, 'data.points': points };
  return storedDrawing.write(points);
}

function settingsOfStored(): Choices {
  try {
    return readLink(storedSettings.read() ?? '').choices;
  } catch {
    // A newer release wrote them. The dots still open.
    return {};
  }
}

/** What the user painted, with its settings; never a drawing that they only looked at. */
export function ownDrawing(): Choices {
  const points = storedDrawing.read();
  return own ?? (isSound(points) ? { ...settingsOfStored(), 'data.points': points } : {});
}

export function fitsInLink(points: string): boolean {
  return Number(points.split('.', 2)[1] ?? 0) <= MOST_DOTS_IN_LINK;
}

/** A drawing that is too large is named by its fingerprint, as a file is. */
export function withDrawingThatFits(choices: Choices): Choices {
  const { 'data.points': points = '', ...others } = choices;
  return fitsInLink(String(points)) ? choices : { ...others, 'data.hash': hashOf(String(points)) };
}

/** Undoes `withDrawingThatFits`, if this browser has the drawing. */
export function withDrawingRestored(
  choices: Choices,
  ofHistoryEntry: unknown,
): { choices: Choices; missing: Problem[] } {
  const { 'data.hash': hash, ...others } = choices;
  if (choices['data.source'] !== 'drawing' || !hash || choices['data.points'])
    return { choices, missing: [] };
  const points = [ofHistoryEntry, lastShown, storedDrawing.read()]
    .filter(isSound)
    .find((known) => hashOf(known) === hash);
  if (points) return { choices: { ...others, 'data.points': points }, missing: [] };
  const message = 'Its drawing was too large to travel in it: ask the sender for the experiment file.';
  return { choices: others, missing: [{ path: 'data.points', message }] };
}
