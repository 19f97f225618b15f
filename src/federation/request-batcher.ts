/** Branches that train side by side ask a worker for the same thing at the same moment. One message carries it all. */

/** More would save little, and would keep the workers from the user's next wish. */
export const MOST_SIDE_BY_SIDE = 16;

interface Batch<Order, Answer> {
  signal?: AbortSignal;
  orders: Order[];
  answers: Promise<Answer[]>;
}

export class RequestBatcher<Order, Answer> {
  private readonly open = new Map<string, Batch<Order, Answer>>();

  /** Orders with one key and signal, given before the next microtask, go out through the first one's `send`. */
  async ask(
    key: string,
    signal: AbortSignal | undefined,
    order: Order,
    send: (orders: Order[]) => Promise<Answer[]>,
  ): Promise<Answer> {
    let batch = this.open.get(key);
    if (!batch || batch.signal !== signal) {
      const orders: Order[] = [];
      const answers = Promise.resolve().then(() => {
        this.open.delete(key);
        return send(orders);
      });
      batch = { signal, orders, answers };
      this.open.set(key, batch);
    }
    const place = batch.orders.push(order) - 1;
    return (await batch.answers)[place];
  }
}
