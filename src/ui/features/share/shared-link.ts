/** The link that Share gives out, and what its sender should know of it. */

import type { EngineName } from '../../../engines/engine';
import type { Experiment } from '../../../experiment/settings/experiment';
import { formatCount } from '../../../text/format';
import { fitsInLink, MOST_DOTS_IN_LINK } from '../../state/kept-drawing';
import type { PageLink } from '../../state/view';

/** The values of `view.hide`. */
export const HIDEABLE = {
  header: 'Header and tabs',
  settings: 'Data, algorithm and settings',
  playback: 'Play and rounds',
  details: 'All panels but the boundary',
};

/** What the largest QR code holds. */
export const LONGEST_IN_QR = 2953;
/** Past this, a QR code is too fine to scan from across a room. */
const LONGEST_ACROSS_A_ROOM = 500;

/**
 * Leaves out the sender's own modes. A run on the SIMD engine is pinned to it: that engine gives the same
 * bits everywhere, while `auto` might take the receiver's GPU.
 */
export function forSharing({ choices, view }: PageLink, engine: EngineName, hidden: string[]): PageLink {
  const { present, draw, hide, ...shown } = view;
  return {
    choices: engine === 'simd' ? { ...choices, engine } : choices,
    view: hidden.length > 0 ? { ...shown, hide: hidden } : shown,
  };
}

function isLoopback(hostname: string): boolean {
  return /^(127\.\d+\.\d+\.\d+|0\.0\.0\.0|\[::1\]|(.+\.)?localhost)$/.test(hostname);
}

export function caveats(link: string, { data }: Experiment, engine: EngineName): string[] {
  const { hostname, hash } = new URL(link);
  const ownFile = new URLSearchParams(hash.slice(1)).get('view.ownFile');
  return [
    isLoopback(hostname) &&
      `This link points at ${hostname}, so it opens on this computer only: a phone cannot reach it. Start the app with --host, or put it on a static host, and share from there.`,
    (data.source === 'table' || data.source === 'images') &&
      `This link needs your file${data.file && ` ${data.file}`}, which is not in it. Send the file too.`,
    ownFile !== null && `Own model needs your file ${ownFile}, which is not in this link. Send the file too.`,
    !fitsInLink(data.points) &&
      `Your drawing has more than ${formatCount(MOST_DOTS_IN_LINK)} dots and is not in this link. Send the experiment file, which holds all of it.`,
    link.length > LONGEST_IN_QR &&
      `At ${formatCount(link.length)} characters this link is too long for a QR code, and some chat apps will cut it off.`,
    link.length > LONGEST_ACROSS_A_ROOM &&
      link.length <= LONGEST_IN_QR &&
      'This QR code is fine-grained: scan it from close by.',
    engine === 'webgpu' &&
      'This run used WebGPU. Another GPU rounds differently, so its numbers can differ a little.',
  ].filter((caveat) => caveat !== false);
}

export function iframeSnippet(link: string): string {
  const source = link.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
  return `<iframe src="${source}" title="FedReLa Lab" width="100%" height="768" allow="fullscreen"></iframe>`;
}
