// One of the pause benchmark's shapes, at a small size.

import { createGc, type Gc, type ProfileName } from "@pygc/gc-api";
import { SHAPES } from "../../../packages/gc-api/testing/shapes.ts";
import { LIVE_OBJECTS, type Thresholds, TURNOVER } from "./terms.ts";

const BINS = 300;

export interface Pauses {
  /** Time, as the number of objects made. Each of the next two has its highest value until then. */
  readonly made: readonly number[];
  /** The objects and references that one collection read. */
  readonly work: readonly number[];
  /** The objects beyond those that the shape keeps alive. */
  readonly garbage: readonly number[];
  readonly collections: number;
  readonly totalWork: number;
  readonly canFreeze: boolean;
}

export function pausesOf(
  { profile, shape, thresholds }: { profile: ProfileName; shape: string; thresholds: Thresholds },
): Pauses {
  const gc: Gc & Partial<Gc<"3.12">> = createGc(profile, {
    stderr: (text) => text.includes("gc: done") && noteWork(),
  }) as Gc<"3.12">;
  const { heap } = gc;
  gc.disable();
  const replace = SHAPES[shape]!.build(gc, LIVE_OBJECTS);
  gc.collect();
  gc.set_threshold(...thresholds);
  gc.enable();

  const [live, workAtStart] = [heap.size, heap.collectionWork];
  const [work, garbage] = [Array<number>(BINS).fill(0), Array<number>(BINS).fill(-1)];
  let [made, collections, workSoFar] = [0, 0, workAtStart];
  const raise = (figures: number[], to: number) => {
    const bin = Math.min(Math.floor(made / TURNOVER * BINS), BINS - 1);
    figures[bin] = Math.max(figures[bin]!, to);
  };
  const noteWork = () => {
    if (heap.collectionWork === workSoFar) return;
    raise(work, heap.collectionWork - workSoFar);
    workSoFar = heap.collectionWork;
    collections++;
  };
  // Python 2 has no callbacks, but its statistics tell when a collection ends.
  if (gc.callbacks) gc.callbacks.push(noteWork);
  else gc.set_debug(gc.DEBUG_STATS);
  while (made < TURNOVER) {
    const count = replace();
    raise(garbage, Math.max(0, heap.size - live));
    made += count;
  }
  // A large piece spans several bins.
  for (let bin = 1; bin < BINS; bin++) if (garbage[bin]! < 0) garbage[bin] = garbage[bin - 1]!;
  return {
    made: work.map((_, bin) => (bin + 1) * TURNOVER / BINS),
    work,
    garbage,
    collections,
    totalWork: workSoFar - workAtStart,
    canFreeze: gc.freeze !== undefined,
  };
}
