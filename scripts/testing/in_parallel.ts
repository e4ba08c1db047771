import { availableParallelism } from "node:os";

/** All that `check` has to say of the items, with a process on every core. */
export async function complaints<T>(
  items: readonly T[],
  check: (item: T) => Promise<string[]>,
): Promise<string[]> {
  const said: string[] = [];
  const queue = items.values();
  await Promise.all(Array.from({ length: availableParallelism() }, async () => {
    for (const item of queue) said.push(...await check(item));
  }));
  return said;
}
