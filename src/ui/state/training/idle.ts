/** When work that nobody has asked for yet may go on. */

/** A drag pauses often, and its next τ should find the workers free. */
const PAUSE_MS = 250;

let foreground: Promise<unknown> | undefined;

/** For training on workers of its own, which work for later would otherwise compete with for the cores. */
export function aheadOfIdleWork<Result>(work: Promise<Result>): Promise<Result> {
  const all = Promise.allSettled([foreground, work]).then(() => {
    if (foreground === all) foreground = undefined;
  });
  foreground = all;
  return work;
}

/** Work for later rests in a hidden tab, and behind work that the user waits for. */
export async function whileFree(signal: AbortSignal): Promise<void> {
  while ((foreground || document.hidden) && !signal.aborted) {
    await (foreground ??
      new Promise((wake) => document.addEventListener('visibilitychange', wake, { once: true })));
  }
  signal.throwIfAborted();
}

export async function idle(signal: AbortSignal): Promise<void> {
  await new Promise((wake) => setTimeout(wake, PAUSE_MS));
  await whileFree(signal);
}
