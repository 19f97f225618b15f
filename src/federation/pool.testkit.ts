import { WORKER_SCRIPT } from '../cli/package-files';
import { threadSpawner } from '../cli/threads';

/**
 * Real worker threads with a tap on the wire. `tapOf` is asked once for each worker. Its `onCall` hears the name of
 * each method that is called, and may 'drop' the call. Its `onAnswer` gives what the caller gets in place of the answer.
 */
export const tappedSpawner = (tapOf) => (onDeath) => {
  const { endpoint, terminate } = threadSpawner(WORKER_SCRIPT)(onDeath);
  const { onCall, onAnswer } = tapOf(terminate);
  const methodOf = new Map();
  const postMessage = (message, transfers) => {
    // Comlink also sends a message that names no method, whenever the garbage collector takes its proxy.
    if (message.type === 'APPLY') {
      methodOf.set(message.id, message.path[0]);
      if (onCall?.(message.path[0]) === 'drop') return;
    }
    endpoint.postMessage(message, transfers);
  };
  const addEventListener = (type, listener) =>
    endpoint.addEventListener(type, ({ data }) =>
      listener({ data: onAnswer ? { ...data, value: onAnswer(methodOf.get(data.id), data.value) } : data }),
    );
  return { endpoint: { postMessage, addEventListener }, terminate };
};
