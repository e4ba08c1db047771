import { createGc } from "@pygc/gc-api";
import type { Replace, Shape } from "./shapes.ts";

export const PROFILES = ["3.12", "3.13"] as const;
export type Profile = typeof PROFILES[number];

/** Reading the clock costs as much as a step, so it is read once in this many. */
const STEPS_A_READING = 64;
const STEPS_A_WINDOW = 64 * STEPS_A_READING;

/** One run of a shape. */
export interface Pauses {
  /** The longest stall in each window of steps while the heap is built, in milliseconds. */
  readonly growing: readonly number[];
  /** The same once it is built. The figures below are also of that part of the run. */
  readonly steady: readonly number[];
  /** The most objects and references that one collection read. */
  readonly longestWork: number;
  readonly totalWork: number;
  /** The milliseconds spent in collections. */
  readonly totalTime: number;
  readonly peakObjects: number;
}

export interface Scale {
  readonly size: number;
  /** How many objects to make once the heap is built. */
  readonly turnover: number;
  /** What threshold 0 is multiplied by, so that a small heap can stand for a large one. */
  readonly thresholdScale?: number;
}

/** Times the gaps between a program's steps, whatever fills them. */
class StallClock {
  #stalls = [0];
  #steps = 0;
  #last = 0;

  /** Runs `program`, and returns the longest stall in each window of its steps. */
  watch(program: () => void): number[] {
    [this.#stalls, this.#steps, this.#last] = [[0], 0, performance.now()];
    program();
    this.#read();
    return this.#stalls;
  }

  readonly step = (): void => {
    if (++this.#steps % STEPS_A_READING === 0) this.#read();
    if (this.#steps % STEPS_A_WINDOW === 0) this.#stalls.push(0);
  };

  #read(): void {
    const now = performance.now();
    this.#stalls.push(Math.max(this.#stalls.pop()!, now - this.#last));
    this.#last = now;
  }
}

/**
 * Builds the shape and then goes on replacing it, with automatic collection on. A full collection
 * between the two, which is not timed, lets both profiles start the second part level.
 */
export function measure(
  profile: Profile,
  shape: Shape,
  { size, turnover, thresholdScale = 1 }: Scale,
): Pauses {
  const gc = createGc(profile);
  const { heap } = gc;
  gc.set_threshold(Math.round(gc.get_threshold()[0] * thresholdScale));
  const clock = new StallClock();
  let replace: Replace;
  const growing = clock.watch(() => replace = shape.build(gc, size, clock.step));
  gc.collect();

  const figures = { longestWork: 0, totalWork: 0, totalTime: 0, peakObjects: 0 };
  let [started, workBefore] = [0, 0];
  gc.callbacks.push((phase) => {
    if (phase === "stop") {
      const work = heap.collectionWork - workBefore;
      figures.totalTime += performance.now() - started;
      figures.totalWork += work;
      figures.longestWork = Math.max(figures.longestWork, work);
      return;
    }
    figures.peakObjects = Math.max(figures.peakObjects, heap.size);
    workBefore = heap.collectionWork;
    started = performance.now();
  });
  const steady = clock.watch(() => {
    for (let made = 0; made < turnover;) made += replace();
  });
  return { growing, steady, ...figures };
}
