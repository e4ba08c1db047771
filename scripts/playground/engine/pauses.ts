// This module runs one of the pause benchmark's shapes at a small size, and records its pauses.

import { createGc, type Gc, type ProfileName } from "@pygc/gc-api";
import { SHAPES } from "../../../packages/gc-api/testing/shapes.ts";
import { LIVE_OBJECTS, type Thresholds, TURNOVER } from "./shared.ts";

const BINS = 300;

export interface Pauses {
  /** The run is cut into bins. This gives the number of objects made by the end of each bin. */
  readonly made: readonly number[];
  /** This gives the most objects and references that one collection read in each bin. */
  readonly work: readonly number[];
  /** This gives the most garbage objects that were waiting in each bin. */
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
  const raise = (figures: number[], to: number): void => {
    const bin = Math.min(Math.floor(made / TURNOVER * BINS), BINS - 1);
    figures[bin] = Math.max(figures[bin]!, to);
  };
  const noteWork = (): void => {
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
  // One large replacement can span several bins, so an empty bin repeats the one before it.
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
