import { serveClients } from '../../../federation/host';
import { BROWSER_ENGINES } from './engines';

serveClients(BROWSER_ENGINES);
