/** React's `lazy` keeps a failure for good, so that one dropped request would break a part until a reload. */
// biome-ignore lint/style/noRestrictedImports: this is its one use
import { type ComponentType, lazy as lazyOnce } from 'react';

export class PartNotLoaded extends Error {}

const renewals: (() => void)[] = [];

/** Not done unasked: React renders again on an error, and would ask a dead host for ever. */
export function forgetLostParts(): void {
  for (const renew of renewals.splice(0)) renew();
}

export function lazy<Props extends object>(
  load: () => Promise<{ default: ComponentType<Props> }>,
): ComponentType<Props> {
  const create = (): ComponentType<Props> =>
    lazyOnce(() =>
      load().catch((cause: unknown) => {
        renewals.push(() => {
          Part = create();
        });
        throw new PartNotLoaded('A part of the app could not be downloaded.', { cause });
      }),
    );
  let Part = create();
  return (props) => <Part {...props} />;
}
