import { isHandWritten, unscoped } from "@pygc/core/internal";
import type { Gc, GcObject } from "@pygc/gc-api";
import { AllocationSites } from "./allocation_sites.ts";
import { rootPaths } from "./analysis/liveness.ts";
import { pathTo } from "./analysis/paths.ts";
import { LeakError } from "./errors.ts";
import { OmittedFieldDetector } from "./omitted_fields.ts";
import { graphOfHeap, type SnapshotOptions } from "./snapshot/take.ts";

const MAX_LEAKS_SHOWN = 5;
/** Finalizers can leave new garbage, which takes another collection. */
const MAX_COLLECTIONS = 10;

/** Options for {@linkcode assertNoLeaks}. */
export interface LeakOptions extends SnapshotOptions {
  /** Whether to report the line that took each leaked reference. This slows allocation greatly. */
  readonly allocationSites?: boolean;
}

/**
 * Checks an asynchronous function for leaks, once its promise has resolved.
 *
 * @param gc The collector whose heap is checked.
 * @param action The code to check.
 * @param options Names for roots, and whether to record allocation sites.
 * @returns A promise that resolves when the check has passed.
 * @throws {LeakError} As a rejection, if anything leaked.
 *
 * @example
 * ```ts
 * import { assertNoLeaks } from "@pygc/debug";
 * import { createGc } from "@pygc/gc-api";
 *
 * const gc = createGc("3.12");
 * await assertNoLeaks(gc, async () => {
 *   using list = gc.heap.list();
 *   list.append(await Promise.resolve(1));
 * });
 * ```
 */
export function assertNoLeaks(
  gc: Gc,
  action: () => Promise<unknown>,
  options?: LeakOptions,
): Promise<void>;
/**
 * Runs a function, collects, and checks that the function leaked nothing. If the cause of a leak is
 * a hand-written `traverse` or `clear` that omits a field, the error says so.
 *
 * @param gc The collector whose heap is checked.
 * @param action The code to check.
 * @param options Names for roots, and whether to record allocation sites.
 * @throws {LeakError} If an object that `action` allocated is still alive, or if `action` took a
 * reference to an older object and did not release it.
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
  const detector = new OmittedFieldDetector(gc.heap, objects);
  const sites = options.allocationSites ? new AllocationSites(gc.heap) : undefined;
  const stop = () => {
    sites?.[Symbol.dispose]();
    detector[Symbol.dispose]();
  };
  const check = () => {
    for (let i = 0; i < MAX_COLLECTIONS; i++) if (gc.collect() === 0 && i > 0) break;
    throwOnLeaks(gc, before, { sites, detector }, options);
  };
  let result: unknown;
  try {
    result = action();
    return result instanceof Promise ? result.then(check).finally(stop) : check();
  } finally {
    if (!(result instanceof Promise)) stop();
  }
}

/** `before` maps each object that predates the action to its external reference count then. */
function throwOnLeaks(
  gc: Gc,
  before: Map<GcObject, number>,
  { sites, detector }: { sites?: AllocationSites; detector: OmittedFieldDetector },
  options: SnapshotOptions,
): void {
  const { graph, objects } = graphOfHeap(gc, options);
  const isNew = (node: number) => objects[node] !== undefined && !before.has(objects[node]);
  const unreleased = (node: number) => graph.outside[node]! - (before.get(objects[node]!) ?? 0);
  const leaked = graph.select((node) => isNew(node) || unreleased(node) > 0);
  if (leaked.length === 0) return;

  // Objects that leak only because another leaked object holds them would hide the cause.
  const { parent } = rootPaths(graph);
  const causes = leaked.filter((node) => unreleased(node) > 0 || !isNew(parent[node]!));
  const hosts = objects.filter(isHandWritten);
  const lines = causes.slice(0, MAX_LEAKS_SHOWN).flatMap((node) => {
    const count = unreleased(node);
    const omission = count > 0 && detector.explain(objects[node]!, hosts);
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
