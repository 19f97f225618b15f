import { beforeEach, expect, test } from 'vitest';
import { HARM_SCENE, SCENES } from '../../../experiment/lessons/scenes';
import { readLink } from '../../../experiment/settings/link';
import { indices } from '../../../math/arrays';
import { openChoices, setTau, setView } from '../../state/actions';
import { getState, setState } from '../../state/store';
import {
  doingsNow,
  forgetDoings,
  goTo,
  hidesAnswer,
  linkTo,
  markAs,
  openLink,
  placeBeside,
  placeOf,
  remember,
  TALK_PLACES,
  talkOf,
  upgradeView,
} from '../../state/story';
import { DEFAULT_VIEW, readView } from '../../state/view';

const viewOf = (fragment) => readView(upgradeView(readLink(fragment)));
const OWN = { seed: 3, 'relabel.tau': 8 };

beforeEach(() => {
  setState({ frame: {} });
  openChoices({}, DEFAULT_VIEW);
  openChoices(OWN);
  forgetDoings();
});

test.each([
  ['view.tour=1', 'motive'],
  ['view.tour=2', 'outvoted'],
  ['view.tour=5&view.round=29', 'threshold'],
  ['view.tour=8&view.lesson=privacy', 'cost'],
  ['view.tour=9', 'lab'],
  ['view.tour=3&view.page=inspect', 'lab'],
  ['relabel.rule=no-z&view.lesson=no-z', 'no-z'],
  ['view.lesson=no-z', 'lab'],
  ['view.page=story&view.lesson=harm', 'cost'],
  ['view.page=story&view.lesson=rare-class', 'why'],
  ['view.lesson=rivals', 'race'],
  ['view.page=story&view.step=99', 'race'],
  ['view.page=story&view.step=x', 'motive'],
])('the link %s opens at %s', (fragment, place) => {
  expect(placeOf({ view: viewOf(fragment) })).toBe(place);
});

test('the numbers 1 to 12 open twelve steps, each after the one before', () => {
  const views = indices(12).map((at) => viewOf(`view.page=story&view.step=${at + 1}`));
  const places = views.map((view) => placeOf({ view }));
  expect(views.map((view) => placeBeside({ view }, 1))).toEqual([...places.slice(1), 'contents']);
});

test.each([
  ['a step', () => goTo('race')],
  ['the Lab', () => goTo('lab')],
  ['the QR code', () => goTo('join')],
  ['a tab of the header', () => setView({ page: 'inspect' })],
])("a lesson's settings end on the way to %s, and its τ is there on return", (_, leave) => {
  goTo('absent');
  goTo('privacy');
  expect(getState().choices).toMatchObject({ 'algorithm.name': 'dp-fedavg' });
  setTau(12);
  leave();
  expect(getState().choices).toEqual(OWN);
  expect(getState().view.lesson).toBeUndefined();
  goTo('privacy');
  expect(getState().experiment.relabel.tau).toBe(12);
});

test("a lesson's scene stays if it is taken along, and that of an old link to harm does not", () => {
  openChoices({ ...HARM_SCENE, 'relabel.tau': 50 }, viewOf('view.page=story&view.lesson=harm'));
  goTo('race');
  expect(getState().choices).toEqual(OWN);
  goTo('absent');
  openLink(linkTo('lab', getState()));
  expect(getState().choices).toEqual(SCENES.absent);
});

test('what was done on a step is there on return, also after a lesson, but not in another run', () => {
  goTo('alone');
  setView({ client: 2 });
  goTo('flip');
  setView({ flips: [4, 5] });
  markAs('revealed');
  goTo('belief');
  expect(getState().view.client).toBeUndefined();
  setView({ client: 3, sample: 90 });
  remember({ circle: { x: 1, y: 2 } });
  goTo('z');
  expect(getState().view).toMatchObject({ client: 3, sample: 90 });
  for (const place of ['too-early', 'alone']) goTo(place);
  expect(getState().view.client).toBe(2);
  goTo('chance');
  expect(getState().view).toMatchObject({ client: 3, sample: 90 });
  goTo('flip');
  expect([getState().view.flips, hidesAnswer(), doingsNow().circle]).toEqual([[4, 5], false, { x: 1, y: 2 }]);
  openChoices({ seed: 4 });
  expect([hidesAnswer(), doingsNow().circle]).toEqual([true, undefined]);
});

test("a talk is the link's list in its order, and ends on the QR code", () => {
  const view = viewOf('view.present=on&view.talk=race,nonsense,absent,race,lab&view.page=story&view.step=12');
  expect(talkOf(view)).toEqual(['race', 'absent', 'lab', 'join']);
  expect([-1, 1].map((by) => placeBeside({ view }, by))).toEqual([undefined, 'absent']);
  expect(placeBeside({ view: { ...view, step: 'join' } }, 1)).toBeUndefined();
  expect(talkOf(viewOf('view.talk=nonsense'))).toEqual([...TALK_PLACES, 'join']);
});
