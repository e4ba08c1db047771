import { watchReferences } from "@pygc/core/internal";
import type { GcObject, Heap } from "@pygc/gc-api";

const MAX_SITES = 4;
/** A stack trace must be deep enough to reach past the constructors of a host type. */
const STACK_DEPTH = 24;
const LOCATION = /\(?([^\s(][^(]*:\d+:\d+)\)?$/;

/** Records the source lines at which the program allocates each object or calls `incref` on it. */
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

/**
 * Returns the location of the first frame outside @pygc/core. The frame below the watcher's is
 * always in core's `objects` folder, so its path shows where core is installed.
 */
function callerOfCore(stack: string): string | undefined {
  const frames = stack.split("\n")
    .filter((line) => LOCATION.test(line) && !/inspection.census/.test(line)).slice(1)
    .map((line) => ({
      isConstructor: /^\s*at new /.test(line),
      place: LOCATION.exec(line.replace(/^\s*at /, ""))![1]!,
    }));
  const core = frames[0]?.place.replace(/^(.*)objects[\\/].*/, "$1") ?? "";
  const outside = frames.findIndex(({ place }) => !place.startsWith(core));
  // For a host object, the useful line is the `new` expression and not the class's constructors.
  const isHostAllocation = frames.slice(0, outside).every(({ isConstructor }) => isConstructor);
  return frames.slice(outside).find(({ isConstructor }) => !(isHostAllocation && isConstructor))
    ?.place;
}
