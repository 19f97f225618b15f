import { feature as drawing } from '../features/drawing/feature';
import { feature as exports } from '../features/export/feature';
import { feature as data } from '../features/files/feature';
import { feature as offline } from '../features/offline/feature';
import { feature as share } from '../features/share/feature';
import { feature as stage } from '../features/stage/feature';
import { feature as compare } from '../pages/compare/feature';
import { feature as inspect } from '../pages/inspect/feature';
import { feature as lab } from '../pages/lab/feature';
import { feature as ownModel } from '../pages/own-model/feature';
import { feature as paper } from '../pages/reproduction/feature';
import { feature as story } from '../pages/story/feature';
import { feature as theory } from '../pages/theory/feature';
import type { Feature } from '../panels/plug-in';

/** In the order of their buttons. The first page is the one that opens. */
export const FEATURES: Feature[] = [
  lab,
  story,
  inspect,
  compare,
  theory,
  paper,
  ownModel,
  data,
  drawing,
  exports,
  share,
  stage,
  offline,
];
