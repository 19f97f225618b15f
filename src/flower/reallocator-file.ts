/** fedrela.py on its own, so that saving it loads nothing else of the Flower app. */
import text from './app/fedrela.py?raw';

export const REALLOCATOR = { name: 'fedrela.py', text };
