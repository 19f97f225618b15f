import { getState, type State, useStore } from '../../state/store';
import { type Item, Menu, type MenuProps } from './Menu';
import { whileEnlarged } from './picture/enlarge';
import { toPng } from './picture/to-png';
import { toSvg } from './picture/to-svg';
import { tracePanel } from './picture/trace';
import { type Caveat, caption, fileName, inWords, outdated, unfinished } from './provenance';

const AT_WORK: Caveat = { tag: 'unfinished', sentence: 'Work is still under way, so this is not final.' };

/** Only the Lab and Inspect pages show the frame; panels elsewhere have runs of their own. */
function provenanceOf(panel: HTMLElement, { frame: lab, experiment, busy }: State) {
  const frame = panel.closest('.lab, .inspect') ? lab : undefined;
  const name = panel.dataset.panel?.replace(/\W+/g, '-');
  const isWaiting =
    panel.closest('[aria-busy="true"]:not(main)') ?? panel.querySelector('[aria-busy="true"]');
  if (!frame) {
    const caveat = isWaiting || document.querySelector('main progress') ? AT_WORK : undefined;
    const stem = ['fedrela', caveat?.tag, name].filter(Boolean).join('-');
    return { stem, caption: 'FedReLa Lab', warning: inWords([caveat]) };
  }
  const caveats = [outdated(frame, experiment), unfinished(frame, frame.round)];
  if (!caveats.some(Boolean) && (busy || isWaiting)) caveats.push(AT_WORK);
  return {
    stem: fileName(frame.experiment, name ?? 'panel', caveats),
    caption: `FedReLa Lab · ${caption(frame)}`,
    warning: inWords(caveats),
  };
}

function takePicture(name: string) {
  return whileEnlarged(name, (panel) => {
    const { stem, caption, warning } = provenanceOf(panel, getState());
    return { stem, picture: tracePanel(panel, `${caption}. ${warning}`.trim()) };
  });
}

export default function PanelMenu({ popup }: MenuProps) {
  const panel = popup.closest('.panel') as HTMLElement;
  const name = panel.dataset.panel as string;
  const { warning } = provenanceOf(panel, useStore());
  const items: Item[] = [
    {
      name: 'Drawing (SVG)',
      hint: 'For a paper: 720 × 450, on white, with axes and legend but no caption.',
      async make() {
        const { stem, picture } = await takePicture(name);
        return new File([toSvg(picture)], `${stem}.svg`, { type: 'image/svg+xml' });
      },
    },
    {
      name: 'Picture (PNG)',
      hint: 'The same figure in pixels, sharp enough to print.',
      async make() {
        const { stem, picture } = await takePicture(name);
        return new File([await toPng(picture)], `${stem}.png`, { type: 'image/png' });
      },
    },
  ];
  return (
    <Menu
      popup={popup}
      name="Picture"
      items={items}
      warning={warning && `${warning} The file's name says so.`}
    />
  );
}
