import { notify } from '../../state/actions';

/** All that acts on files is loaded on first use. */
export function withOpener(use: (opener: typeof import('./open-files')) => void): void {
  import('./open-files').then(use, () =>
    notify({
      topic: 'file',
      text: 'The part of the app that opens files could not be downloaded. Check the connection and reload.',
    }),
  );
}
