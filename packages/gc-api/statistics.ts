// The figures that collections report, to callbacks and through `get_stats`.

/** What a callback is told about a collection. At `"start"` the figures are 0. */
export interface CollectionInfo {
  /** The oldest generation that is collected. */
  generation: number;
  /** The unreachable objects that were freed, or saved by `DEBUG_SAVEALL`. */
  collected: number;
  /** The unreachable objects that a legacy finalizer keeps. */
  uncollectable: number;
}

/** One generation's totals since the heap was made. */
export interface GenerationStats {
  /** How many times it has been collected. */
  collections: number;
  /** The sum of {@linkcode CollectionInfo.collected}. */
  collected: number;
  /** The sum of {@linkcode CollectionInfo.uncollectable}. */
  uncollectable: number;
}

/** What Python 3.15 adds to {@linkcode CollectionInfo} and {@linkcode GenerationStats}. */
export interface CollectionCost {
  /** The objects examined. */
  candidates: number;
  /** The time taken, in seconds. */
  duration: number;
}

/** A member of `gc.callbacks`. */
export type GcCallback<Info = CollectionInfo> = (phase: "start" | "stop", info: Info) => void;
