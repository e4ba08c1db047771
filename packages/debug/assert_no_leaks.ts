import { isHandWritten, unscoped } from "@pygc/core/internal";
import type { Gc, GcObject } from "@pygc/gc-api";
import { AllocationSites } from "./allocation_sites.ts";
import { rootPaths } from "./analysis/liveness.ts";
import { pathTo } from "./analysis/paths.ts";
import { LeakError } from "./errors.ts";
import { Omissions } from "./omissions.ts";
import { graphOfHeap, type SnapshotOptions } from "./snapshot/take.ts";

const MAX_LEAKS_SHOWN = 5;
/** Finalizers can leave new garbage, which takes another collection. */
const MAX_COLLECTIONS = 10;

/** How to look for leaks. */
export interface LeakOptions extends SnapshotOptions {
  /** Records the line at which each reference is taken. It makes allocation far slower. */
  readonly allocationSites?: boolean;
}

/** As for a plain function, and resolves when the check is done. */
export function assertNoLeaks(
  gc: Gc,
  action: () => Promise<unknown>,
  options?: LeakOptions,
): Promise<void>;
/**
 * Runs `action` and collects. Throws a `LeakError` if an object that it made is still alive, or if
 * it kept a reference to an older one. It names a `traverse` or `clear` that leaves a field out.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { assertNoLeaks } from "@pygc/debug";
 * import { createGc } from "@pygc/gc-api";
 *
 * const gc = createGc("3.12");
 * assertNoLeaks(gc, () => gc.heap.list().decref());
 * assert.throws(() => assertNoLeaks(gc, () => gc.heap.list()), /never released/);
 * ```
 */
export function assertNoLeaks(gc: Gc, action: () => unknown, options?: LeakOptions): void;
export function assertNoLeaks(
  gc: Gc,
  action: () => unknown,
  options: LeakOptions = {},
): Promise<void> | void {
  return unscoped(gc.heap, () => runAndCheck(gc, action, options));
}

function runAndCheck(gc: Gc, action: () => unknown, options: LeakOptions): Promise<void> | void {
  const { graph, objects } = graphOfHeap(gc, {});
  const before = new Map(objects.map((object, node) => [object, graph.outside[node]!]));
  const omissions = new Omissions(gc.heap, objects);
  const sites = options.allocationSites ? new AllocationSites(gc.heap) : undefined;
  const stop = () => {
    sites?.[Symbol.dispose]();
    omissions[Symbol.dispose]();
  };
  const check = () => {
    for (let i = 0; i < MAX_COLLECTIONS; i++) if (gc.collect() === 0 && i > 0) break;
    throwOnLeaks(gc, before, { sites, omissions }, options);
  };
  let result: unknown;
  try {
    result = action();
    return result instanceof Promise ? result.then(check).finally(stop) : check();
  } finally {
    if (!(result instanceof Promise)) stop();
  }
}

/** `before` has each older object's references from the program. */
function throwOnLeaks(
  gc: Gc,
  before: Map<GcObject, number>,
  { sites, omissions }: { sites?: AllocationSites; omissions: Omissions },
  options: SnapshotOptions,
): void {
  const { graph, objects } = graphOfHeap(gc, options);
  const isNew = (node: number) => objects[node] !== undefined && !before.has(objects[node]);
  const unreleased = (node: number) => graph.outside[node]! - (before.get(objects[node]!) ?? 0);
  const leaked = graph.select((node) => isNew(node) || unreleased(node) > 0);
  if (leaked.length === 0) return;

  // What a leaked object holds is a consequence, and would bury the cause.
  const { parent } = rootPaths(graph);
  const causes = leaked.filter((node) => unreleased(node) > 0 || !isNew(parent[node]!));
  const hosts = objects.filter(isHandWritten);
  const lines = causes.slice(0, MAX_LEAKS_SHOWN).flatMap((node) => {
    const count = unreleased(node);
    const omission = count > 0 && omissions.explain(objects[node]!, hosts);
    return [
      `  ${pathTo(graph, node)}`,
      ...count > 0 ? [`    ${count} reference${count > 1 ? "s" : ""} never released`] : [],
      ...omission ? [`    ${omission}`] : [],
      ...sites?.of(objects[node]!).map((site) => `    taken at ${site}`) ?? [],
    ];
  });
  throw new LeakError([
    `${leaked.length} object${leaked.length > 1 ? "s" : ""} leaked:`,
    ...lines,
    ...causes.length > MAX_LEAKS_SHOWN ? [`  and ${causes.length - MAX_LEAKS_SHOWN} more`] : [],
    ...sites ? [] : ["Pass { allocationSites: true } to see the lines."],
  ].join("\n"));
}
