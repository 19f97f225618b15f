/** Short enough for a message, however long the input. */
export function quote(value: unknown): string {
  let parts = 0;
  // Stopping early also keeps endless nesting from overflowing the stack.
  const text = JSON.stringify(value, (_, part) => (++parts > 60 ? null : part)) ?? String(value);
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}
