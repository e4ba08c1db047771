import type { Ref } from "./headers.ts";
import type { Store } from "./store.ts";

const UNSEEN = -1;
const DONE = 2 ** 30;

/**
 * The strongly connected components of the members that the roots reach, by Gabow's algorithm. A
 * component comes before every other that it reaches. The search overwrites the scratch counts.
 */
export function componentsInTopologicalOrder(
  store: Store,
  members: readonly Ref[],
  { isRoot, isMember }: { isRoot(ref: Ref): boolean; isMember(ref: Ref): boolean },
): Ref[][] {
  const components: Ref[][] = [];
  /**
   * The visited objects that are in no component yet. Each one's scratch count is its index here.
   */
  const open: Ref[] = [];
  /** The places in `open` at which a component may start. */
  const starts: number[] = [];
  /** Each object on the current path, and its next cell. */
  const path: number[] = [];
  const visit = (ref: Ref) => {
    store.setScratch(ref, open.length);
    starts.push(open.length);
    open.push(ref);
    path.push(ref, 0);
  };
  const leave = (ref: Ref) => {
    path.length -= 2;
    if (starts.at(-1) !== store.scratch(ref)) return;
    const component = open.splice(starts.pop()!);
    for (const member of component) store.setScratch(member, DONE);
    components.push(component);
  };

  for (const ref of members) store.setScratch(ref, UNSEEN);
  for (const root of members) {
    if (isRoot(root) && store.scratch(root) === UNSEEN) visit(root);
    while (path.length > 0) {
      const ref = path[path.length - 2]!;
      const index = path[path.length - 1]!++;
      const target = index < store.length(ref) ? store.cell(ref, index) : undefined;
      if (target === undefined) leave(ref);
      else if (target <= 0 || !isMember(target)) continue;
      else if (store.scratch(target) === UNSEEN) visit(target);
      else while (starts.at(-1)! > store.scratch(target)) starts.pop();
    }
  }
  return components.reverse();
}
