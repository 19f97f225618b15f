import { shortened } from '../../text/format';

function sharedStart(first: string, second: string): number {
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  return length;
}

/** One name, in so many characters. If it would then read like another, it loses the words that they share instead. */
export function distinctName(names: readonly string[], at: number, most: number): string {
  const name = names[at];
  if (name.length <= most) return name;
  const shared = Math.max(0, ...names.map((other) => (other === name ? 0 : sharedStart(name, other))));
  if (shared < most - 1) return shortened(name, most);
  const wordStart = name.lastIndexOf(' ', shared - 1) + 1;
  const start =
    shared - wordStart < most - 2 && wordStart < name.length ? wordStart : Math.max(shared - 2, 0);
  return shortened(`…${name.slice(start)}`, most);
}

export function distinctNames(names: readonly string[], most: number): string[] {
  return names.map((_, at) => distinctName(names, at, most));
}
