/** When work that nobody has asked for yet may go on. */

/** A drag pauses often, and its next τ should find the workers free. */
const PAUSE_MS = 250;

/** Work for later rests in a hidden tab. */
export async function whileVisible(signal: AbortSignal): Promise<void> {
  while (document.hidden && !signal.aborted) {
    await new Promise((wake) => document.addEventListener('visibilitychange', wake, { once: true }));
  }
  signal.throwIfAborted();
}

export async function idle(signal: AbortSignal): Promise<void> {
  await new Promise((wake) => setTimeout(wake, PAUSE_MS));
  await whileVisible(signal);
}
