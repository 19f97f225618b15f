import { feature as compare } from '../compare/feature';
import { feature as data } from '../data/feature';
import { feature as device } from '../device/feature';
import { feature as drawing } from '../drawing/feature';
import { feature as exports } from '../export/feature';
import { feature as inspect } from '../inspect/feature';
import { feature as lab } from '../lab/feature';
import { feature as lessons } from '../lessons/feature';
import { feature as offline } from '../offline/feature';
import { feature as ownModel } from '../own-model/feature';
import { feature as paper } from '../paper/feature';
import { feature as presets } from '../presets/feature';
import { feature as share } from '../share/feature';
import { feature as stage } from '../stage/feature';
import { feature as theory } from '../theory/feature';
import { feature as tour } from '../tour/feature';
import type { Feature } from './plug-in';

/** In the order of their tabs and buttons. The first page is the one that opens. */
export const FEATURES: Feature[] = [
  lab,
  inspect,
  compare,
  theory,
  paper,
  ownModel,
  data,
  drawing,
  exports,
  presets,
  device,
  lessons,
  tour,
  share,
  stage,
  offline,
];
