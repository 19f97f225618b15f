/** Installs what a fresh clone lacks: the packages, and a browser for the tests. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ROOT, readJson, runNode, succeeds, toolScript } from './run.mjs';

export function ensurePackages() {
  const { packages } = readJson('package-lock.json');
  const isCurrent = (/** @type {string} */ name) => {
    const manifest = `node_modules/${name}/package.json`;
    const wanted = packages[`node_modules/${name}`].version;
    return existsSync(join(ROOT, manifest)) && readJson(manifest).version === wanted;
  };
  if (Object.keys(packages[''].devDependencies).every(isCurrent)) return;

  const npm = process.env.npm_execpath;
  if (!npm) throw new Error('Run this through npm, for example: npm start');
  console.error('Installing packages…');
  runNode([npm, 'ci', '--include=dev', '--ignore-scripts'], { quiet: true });
}

/** @param {string[]} commands @param {string[]} places */
function findProgram(commands, places) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const onPath = commands.flatMap((command) => folders.map((folder) => join(folder, command)));
  return [...onPath, ...places].find((path) => existsSync(path));
}

/** @param {string} path */
function windowsPlaces(path) {
  const { PROGRAMFILES, LOCALAPPDATA } = process.env;
  const folders = [PROGRAMFILES, process.env['PROGRAMFILES(X86)'], LOCALAPPDATA];
  return folders.flatMap((folder) => (folder ? [join(folder, path)] : []));
}

/** Undefined leaves the choice to Playwright, which then uses its own download. */
export function findChromium() {
  return (
    process.env.CHROMIUM_PATH ||
    findProgram(
      ['chromium', 'google-chrome', 'google-chrome-stable'],
      [
        '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
        '/Applications/Chromium.app/Contents/MacOS/Chromium',
        ...windowsPlaces('Google/Chrome/Application/chrome.exe'),
        ...windowsPlaces('Microsoft/Edge/Application/msedge.exe'),
      ],
    )
  );
}

export function findFirefox() {
  return (
    process.env.FIREFOX_PATH ||
    findProgram(
      ['firefox-esr', 'firefox'],
      ['/Applications/Firefox.app/Contents/MacOS/firefox', ...windowsPlaces('Mozilla Firefox/firefox.exe')],
    )
  );
}

/** Safari's engine, as WebKitGTK's WebDriver. It has no headless mode, so it needs a virtual screen too. */
export function findWebKit() {
  const [driver, screen] = [findProgram(['WebKitWebDriver'], []), findProgram(['Xvfb'], [])];
  return driver && screen ? { driver, screen } : undefined;
}

/** @param {string[]} names */
function installDebianPackages(names) {
  if (names.length === 0 || process.getuid?.() !== 0 || !findProgram(['apt-get'], [])) return;
  console.error(`Installing ${names.join(', ')}…`);
  const options = { quiet: true, env: { DEBIAN_FRONTEND: 'noninteractive' } };
  succeeds('apt-get', ['update', '-qq'], options);
  // One at a time, since some systems have only one of them.
  for (const name of names)
    succeeds('apt-get', ['install', '-y', '-qq', '--no-install-recommends', name], options);
}

/** Chromium is required. The tests in Firefox and WebKit are skipped, saying so, where those cannot be had. */
export function ensureBrowsers() {
  installDebianPackages([
    ...(findChromium() ? [] : ['chromium']),
    ...(findFirefox() ? [] : ['firefox-esr']),
    ...(findWebKit() ? [] : ['webkit2gtk-driver', 'xvfb']),
  ]);
  if (!findChromium()) runNode([toolScript('@playwright/test', 'playwright'), 'install', 'chromium']);
}
