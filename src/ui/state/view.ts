/** The link's `view.*` keys, which say what the page shows and change no number. */
import { lessonNamed } from '../../experiment/lessons/scenes';
import type { Choices } from '../../experiment/settings/experiment';
import type { Link } from '../../experiment/settings/link';
import { upgradeInspectLink } from './inspect-links';
import { nameOfStep, stepNamed } from './story-steps';

interface ViewKey<Value> {
  /** Undefined for text that is no such value. The key then has its default. */
  read(text: string): Value | undefined;
  write?(value: Value): string;
  default?: Value;
  /** Back undoes a change of a `step`, and closes a `layer` but does not open it again. It passes over the rest. */
  history?: 'step' | 'layer';
  /** It points into one experiment, or one slide, and is dropped when that is left. */
  within?: readonly ('experiment' | 'slide')[];
}

const text = { read: (raw: string): string | undefined => raw };
const index = { read: (raw: string) => (/^\d+$/.test(raw) ? Number(raw) : undefined) };
const decimal = {
  read: (raw: string) => (raw.trim() && Number.isFinite(Number(raw)) ? Number(raw) : undefined),
};
const oneOf = <const Name extends string>(...names: Name[]) => ({
  read: (raw: string) => names.find((name) => name === raw),
});
const listOf = <Item>({ read }: ViewKey<Item>) => ({
  read: (raw: string) =>
    raw.split(',').flatMap((part) => (part ? (read(part) ?? []) : [])) as readonly Item[] | undefined,
});

const VIEW_KEYS = {
  page: { ...text, default: 'lab', history: 'step' },
  panel: { ...text, history: 'layer', within: ['slide'] },
  present: oneOf('on', 'loop'),
  theme: text,
  hide: listOf(text),

  // What is chosen in the run. Without a round, the view follows training.
  round: { ...index, within: ['experiment', 'slide'] },
  client: { ...index, within: ['experiment', 'slide'] },
  sample: { ...index, within: ['experiment', 'slide'] },
  class: { ...index, within: ['experiment'] },
  draw: { ...oneOf('on'), within: ['experiment', 'slide'] },
  map: oneOf('z', 'tanh', 'chance'),
  reallocator: text,

  // The story
  step: { read: stepNamed, write: nameOfStep, history: 'step', within: ['slide'] },
  lesson: { read: lessonNamed, history: 'step', within: ['slide'] },
  flips: { ...listOf(index), within: ['experiment'] },
  talk: listOf(text),

  // Inspect
  pin: { ...text, within: ['experiment'] },
  cell: { ...listOf(index), within: ['experiment'] },
  matrix: { ...oneOf('change', 'before', 'after', 'moves'), default: 'change' },
  against: { ...oneOf('baseline', 'unvetoed', 'random', 'method', 'run', 'pin'), within: ['experiment'] },
  sort: { ...text, default: 'client' },

  // Evidence
  goal: { ...oneOf('balanced', 'f1'), default: 'balanced' },
  algorithms: text,
  branches: text,
  seeds: index,

  // Own model
  ownFile: text,
  ownHash: text,
  ownClient: index,
  ownRow: index,

  // The theory: a case, and what differs from it
  case: { ...text, default: 'typical' },
  shape: text,
  gap: decimal,
  rho: decimal,
  size1: decimal,
  size2: decimal,
  size3: decimal,
  size4: decimal,
  prior1: decimal,
  prior2: decimal,
  prior3: decimal,
  prior4: decimal,
} as const satisfies Record<string, ViewKey<unknown>>;

type Table = typeof VIEW_KEYS;
type ValueOf<Key extends keyof Table> = NonNullable<ReturnType<Table[Key]['read']>>;
type WithDefault = {
  [Key in keyof Table]: Table[Key] extends { default: unknown } ? Key : never;
}[keyof Table];

export type View = { readonly [Key in keyof Table]?: ValueOf<Key> } & {
  readonly [Key in WithDefault]: ValueOf<Key>;
};

/** A link, as the page holds it. */
export interface PageLink {
  choices: Choices;
  view: View;
}

const KEYS = new Map(Object.entries(VIEW_KEYS) as [keyof View, ViewKey<unknown>][]);

/** Undefined puts a key back to its default. */
export function changeView(view: Partial<View>, changes: Partial<View>): View {
  const all = { ...view, ...changes };
  const entries = [...KEYS].map(([name, key]) => [name, all[name] ?? key.default]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export const DEFAULT_VIEW = changeView({}, {});

const MAP_OF_DOTS = new Map(
  Object.entries({ q: 'z', z: 'z', threshold: 'tanh', tanh: 'tanh', weight: 'chance' }),
);

/** Keys that the page does not know are left out. */
export function readView(texts: Link['view']): View {
  // Earlier releases chose a class as the second of a pair, and a heatmap by the stage of its dots.
  const known: Partial<Link['view']> = {
    class: texts.pair?.split(',')[1],
    map: MAP_OF_DOTS.get(texts.dots),
    ...upgradeInspectLink(texts),
  };
  const values = [...KEYS].map(([name, { read }]) => [
    name,
    known[name] === undefined ? undefined : read(known[name]),
  ]);
  return changeView({}, Object.fromEntries(values));
}

export function writeView(view: Partial<View>): Link['view'] {
  const written = [...KEYS].filter(([name, key]) => view[name] !== undefined && view[name] !== key.default);
  return Object.fromEntries(written.map(([name, { write = String }]) => [name, write(view[name])]));
}

/** The view without what points into the experiment, or the slide, that is being left. */
export function leaving(place: 'experiment' | 'slide', view: View): View {
  const dropped = [...KEYS].filter(([, { within }]) => within?.includes(place));
  return changeView(view, Object.fromEntries(dropped.map(([name]) => [name, undefined])));
}

/** Whether going from one view to another makes a new entry in the browser's history. */
export function isHistoryStep(from: View, to: View): boolean {
  return [...KEYS].some(
    ([name, { history }]) =>
      history && from[name] !== to[name] && (history === 'step' || to[name] !== undefined),
  );
}

/** An index from the view, if there is such an item. */
export function below(limit: number | undefined, chosen: number | undefined): number | undefined {
  return chosen !== undefined && chosen < (limit ?? Infinity) ? chosen : undefined;
}
