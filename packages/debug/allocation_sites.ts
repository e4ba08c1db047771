import { watchReferences } from "@pygc/core/internal";
import type { GcObject, Heap } from "@pygc/gc-api";

const MAX_SITES = 4;
/** Deep enough to get out of the constructors of a host type. */
const STACK_DEPTH = 24;
const LOCATION = /\(?([^\s(][^(]*:\d+:\d+)\)?$/;

/** Records where the program gains each reference: by making the object, or by `incref`. */
export class AllocationSites implements Disposable {
  readonly #sites = new WeakMap<GcObject, Set<string>>();
  readonly #stop: () => void;

  constructor(heap: Heap) {
    this.#stop = watchReferences(heap, (object) => {
      const sites = this.#sites.get(object) ?? new Set();
      const { stackTraceLimit } = Error;
      Error.stackTraceLimit = STACK_DEPTH;
      const site = sites.size < MAX_SITES && callerOfCore(new Error().stack ?? "");
      Error.stackTraceLimit = stackTraceLimit;
      if (site) this.#sites.set(object, sites.add(site));
    });
  }

  of(object: GcObject): string[] {
    return [...this.#sites.get(object) ?? []];
  }

  [Symbol.dispose](): void {
    this.#stop();
  }
}

/** The stack has the watcher, then a file in core's `objects`, which shows where core is. */
function callerOfCore(stack: string): string | undefined {
  const frames = stack.split("\n")
    .filter((line) => LOCATION.test(line) && !/inspection.census/.test(line)).slice(1)
    .map((line) => ({
      isConstructor: /^\s*at new /.test(line),
      place: LOCATION.exec(line.replace(/^\s*at /, ""))![1]!,
    }));
  const core = frames[0]?.place.replace(/objects.(gc_object|builtin).*/, "") ?? "";
  const outside = frames.findIndex(({ place }) => !place.startsWith(core));
  // A host type's own constructors are not where it was made.
  const isHostBirth = frames.slice(0, outside).every(({ isConstructor }) => isConstructor);
  return frames.slice(outside).find(({ isConstructor }) => !(isHostBirth && isConstructor))?.place;
}
