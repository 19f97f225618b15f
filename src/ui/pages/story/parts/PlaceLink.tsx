import type { ComponentProps, MouseEvent } from 'react';
import { currentLink } from '../../../state/address';
import { getState, useStore } from '../../../state/store';
import { goTo, linkTo, ownLink, type Place } from '../../../state/story';

/** A real link, which can be copied or opened in a new tab. */
export function PlaceLink({ to, ...anchor }: { to: Place } & ComponentProps<'a'>) {
  const [choices, view] = [useStore((state) => state.choices), useStore((state) => state.view)];
  const href = currentLink(linkTo(to, ownLink({ ...getState(), choices, view })));
  const follow = (event: MouseEvent) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    goTo(to);
  };
  return <a href={href} onClick={follow} {...anchor} />;
}
