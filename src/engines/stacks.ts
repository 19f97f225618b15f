/** How a GPU takes the steps of many clients at once. The engine follows this plan, and the forecast of a round reads it. */

/** The first `clients` of a stack take the steps from `from` up to `to` together. */
export interface Stage {
  clients: number;
  from: number;
  to: number;
}

/** Clients of like length share a stack, the longest first. One without a step is in none. */
export function stacksOf<Client extends { steps: number }>(clients: Client[], most: number): Client[][] {
  const waiting = clients.filter(({ steps }) => steps > 0).sort((a, b) => b.steps - a.steps);
  const stacks: Client[][] = [];
  while (waiting.length > 0) stacks.push(waiting.splice(0, most));
  return stacks;
}

/**
 * A client that has finished stays in its stack, masked, until half have finished. So less than half of
 * the work is wasted, and the tensors take only a few sizes, which lets tfjs use their buffers again.
 */
export function stagesOf(stack: { steps: number }[]): Stage[] {
  const stages: Stage[] = [];
  for (let clients = stack.length, from = 0; clients > 0; ) {
    const to = stack[Math.floor(clients / 2)].steps;
    stages.push({ clients, from, to });
    clients = stack.filter(({ steps }) => steps > to).length;
    from = to;
  }
  return stages;
}
