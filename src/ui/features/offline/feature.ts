import type { Feature } from '../../panels/plug-in';
import { subscribe } from '../../state/store';

export const feature: Feature = {
  /** Waits for the first result, so that saving the offline copy never delays it. */
  start() {
    if (!import.meta.env.PROD) return;
    const unsubscribe = subscribe(({ busy }) => {
      if (busy) return;
      unsubscribe();
      import('./register').then(
        ({ keepOffline }) => keepOffline(),
        () => undefined,
      );
    });
  },
};
