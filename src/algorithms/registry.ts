import type { Algorithm, AlgorithmSettings, Method } from './algorithm';
import { climb } from './climb';
import { dpFedavg } from './dp-fedavg';
import { fedadam } from './fedadam';
import { averaging, fedavg } from './fedavg';
import { fedetf } from './fedetf';
import { fedloge } from './fedloge';
import { fednova } from './fednova';
import { fedprox } from './fedprox';
import { moon } from './moon';
import { scaffold } from './scaffold';

/** The schema, the link and the page's controls all follow from this list. */
const REGISTERED = {
  fedavg,
  fedprox,
  fednova,
  moon,
  climb,
  fedetf,
  fedloge,
  scaffold,
  fedadam,
  'dp-fedavg': dpFedavg,
};

export type AlgorithmName = keyof typeof REGISTERED;
export const ALGORITHMS: Record<AlgorithmName, Algorithm> = REGISTERED;
export const ALGORITHM_NAMES = Object.keys(ALGORITHMS) as AlgorithmName[];

export type AlgorithmChoice = AlgorithmSettings & { name: AlgorithmName };

export function createMethod(choice: AlgorithmChoice): Method {
  const { create, defaults } = ALGORITHMS[choice.name];
  return { ...averaging, ...create({ ...defaults, ...choice }) };
}
