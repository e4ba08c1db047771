import { createGc } from "@pygc/gc-api";
import type { Shape } from "./shapes.ts";

export const PROFILES = ["3.12", "3.13"] as const;

/** One run of a shape. */
export interface Pauses {
  /** Of each collection. */
  readonly milliseconds: readonly number[];
  /** The objects and references that each collection read. */
  readonly work: readonly number[];
  readonly peakObjects: number;
}

export interface Scale {
  readonly size: number;
  /** How many objects to make once the heap is built. */
  readonly turnover: number;
  /** What threshold 0 is multiplied by, so that a small heap can stand for a large one. */
  readonly thresholdScale?: number;
}

/** Builds the shape, collects, and then goes on replacing it with automatic collection on. */
export function measure(
  profile: typeof PROFILES[number],
  shape: Shape,
  { size, turnover, thresholdScale = 1 }: Scale,
): Pauses {
  const gc = createGc(profile);
  const { heap } = gc;
  gc.set_threshold(Math.round(gc.get_threshold()[0] * thresholdScale));
  gc.disable();
  const replace = shape.build(gc, size);
  gc.collect();
  gc.enable();
  const [milliseconds, work]: [number[], number[]] = [[], []];
  let [started, workBefore, peakObjects] = [0, 0, 0];
  gc.callbacks.push((phase) => {
    if (phase === "stop") {
      milliseconds.push(performance.now() - started);
      work.push(heap.collectionWork - workBefore);
      return;
    }
    peakObjects = Math.max(peakObjects, heap.size);
    workBefore = heap.collectionWork;
    started = performance.now();
  });
  for (let made = 0; made < turnover;) made += replace();
  return { milliseconds, work, peakObjects };
}

export function longest(figures: readonly number[]): number {
  return figures.reduce((most, each) => Math.max(most, each), 0);
}

export function total(figures: readonly number[]): number {
  return figures.reduce((sum, each) => sum + each, 0);
}
