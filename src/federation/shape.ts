/** An answer of the wrong size would be averaged or scored as if it were right, so none gets past here. */
export function sized<List extends { length: number }>(
  answer: List | undefined,
  length: number,
  what: string,
): List {
  if (answer?.length === length) return answer;
  throw new Error(
    `A worker answered with ${answer?.length ?? 'no'} ${what} in place of ${length}, and its answer was refused.`,
  );
}
