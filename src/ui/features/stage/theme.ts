/** Light or dark: the link's choice, else the user's, else the system's. public/theme.js sets the first. */
import { create } from 'zustand';
import { localText } from '../../kit/local-text';
import { setView } from '../../state/actions';
import { getState, subscribe } from '../../state/store';

type Theme = 'light' | 'dark';

const stored = localText('theme', 1);
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = (): Theme => (systemIsDark.matches ? 'dark' : 'light');
const isTheme = (text: string | undefined): text is Theme => text === 'light' || text === 'dark';

/** Also here, so that the switch works where storage is refused. */
let chosen = stored.read();

export const useTheme = create<{ theme: Theme }>(() => ({ theme: 'light' }));

function applyTheme(): void {
  const theme = [getState().view.theme, chosen].find(isTheme) ?? systemTheme();
  document.documentElement.dataset.theme = theme;
  useTheme.setState({ theme });
}

/** Going back to the system's theme forgets the choice, so that the page follows the system again. */
export function chooseTheme(theme: Theme): void {
  chosen = theme === systemTheme() ? undefined : theme;
  stored.write(chosen);
  if (getState().view.theme) setView({ theme: undefined });
  applyTheme();
}

export function followTheme(): void {
  applyTheme();
  systemIsDark.addEventListener('change', applyTheme);
  subscribe(({ view }, before) => view.theme !== before.view.theme && applyTheme());
}
