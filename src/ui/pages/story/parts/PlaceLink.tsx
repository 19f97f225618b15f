import type { ComponentProps, MouseEvent } from 'react';
import { currentLink } from '../../../state/address';
import { useStore } from '../../../state/store';
import { goTo, linkTo, ownLink, type Place } from '../../../state/story';

/** A real link, which can be copied or opened in a new tab. */
export function PlaceLink({ to, ...anchor }: { to: Place } & ComponentProps<'a'>) {
  const href = useStore((state) => currentLink(linkTo(to, ownLink(state))));
  const follow = (event: MouseEvent) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    goTo(to);
  };
  return <a href={href} onClick={follow} {...anchor} />;
}
