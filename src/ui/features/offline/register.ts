/** Starts the offline copy, and offers a new version. Only the user's click ever reloads the page. */
import { create } from 'zustand';
import { notify } from '../../state/actions';
import { getState, subscribe } from '../../state/store';

export const useOffline = create<{ copy: 'none' | 'saving' | 'ready' }>(() => ({ copy: 'none' }));

function reloadInto({ waiting }: ServiceWorkerRegistration): void {
  if (!waiting) {
    // Another tab has let the new version in already.
    location.reload();
    return;
  }
  navigator.serviceWorker.addEventListener('controllerchange', () => location.reload());
  waiting.postMessage('take over');
}

/** An audience should not see this, so it waits for the end of a presentation. */
function offer(registration: ServiceWorkerRegistration): void {
  if (getState().view.present) {
    const unsubscribe = subscribe(({ view }) => {
      if (view.present) return;
      unsubscribe();
      offer(registration);
    });
    return;
  }
  notify({
    topic: 'update',
    text: 'A new version of FedReLa Lab is ready. This tab keeps working until you reload it.',
    action: { label: 'Reload', run: () => reloadInto(registration) },
  });
}

function follow(registration: ServiceWorkerRegistration): void {
  const report = () => {
    const { active, installing, waiting } = registration;
    useOffline.setState({ copy: active ? 'ready' : installing || waiting ? 'saving' : 'none' });
  };
  const watch = () => {
    const { installing, active: older } = registration;
    report();
    installing?.addEventListener('statechange', () => {
      report();
      if (older && installing.state === 'installed') offer(registration);
    });
  };
  watch();
  registration.addEventListener('updatefound', watch);
  if (registration.waiting && registration.active) offer(registration);
}

let followed: ServiceWorkerRegistration | undefined;

/** Registers each time, because a first copy that breaks off takes its registration with it. */
async function check(): Promise<void> {
  try {
    const registration = await navigator.serviceWorker.register('./service-worker.js');
    if (registration !== followed) follow(registration);
    followed = registration;
    if (registration.active) await registration.update();
  } catch {
    // There is no network, or no service workers: plain HTTP has none, and a private window may refuse them.
  }
}

export function keepOffline(): void {
  void check();
  addEventListener('online', check);
  document.addEventListener('visibilitychange', () => document.hidden || check());
}
