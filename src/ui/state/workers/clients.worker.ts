/** One script for both kinds of worker, since a second one would bundle tfjs a second time. */
import { expose } from 'comlink';
import { serveClients } from '../../../federation/host';
import { BROWSER_ENGINES, timer } from './engines';

if (self.name === 'timing') expose(timer);
else serveClients(BROWSER_ENGINES);
