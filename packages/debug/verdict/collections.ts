// Totals the number and duration of a process's collections, by generation.

import type { Sample } from "../recording/timeline.ts";

export interface Collections {
  readonly generation: number;
  readonly count: number;
  readonly seconds: number;
  readonly longest: number;
}

export function collectionsIn(samples: readonly Sample[]): Collections[] {
  return (samples[0]?.collections ?? []).map((_, generation) => {
    let [count, seconds, longest] = [0, 0, 0];
    for (const { collections, pauses } of samples) {
      count += collections[generation]?.[0] ?? 0;
      seconds += collections[generation]?.[1] ?? 0;
      for (const [, length, collected] of pauses) {
        if (collected === generation) longest = Math.max(longest, length);
      }
    }
    return { generation, count, seconds, longest };
  });
}
