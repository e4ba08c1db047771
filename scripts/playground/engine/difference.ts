// This module finds the first step in which two runs of a program differ.

import type { DrawnObject, Frame, Run } from "./run.ts";
import { both, counted, type Pair, truncate } from "./shared.ts";

/** The two collectors have different names for the same generations. */
const SYNONYMS: Readonly<Record<string, string>> = { young: "generation 0", old: "generation 2" };
const MAX_QUOTED = 80;

export interface Difference {
  /** The first step has the index 0. */
  readonly index: number;
  /** These sentences tell what each profile does in that step. */
  readonly sides: Pair<string>;
}

export function firstDifference([left, right]: Pair<Run>): Difference | undefined {
  for (const [index, frame] of left.frames.slice(0, right.frames.length).entries()) {
    const frames = [frame, right.frames[index]!] as const;
    const sides = differenceInEvents(frames) ?? differenceInHeaps(frames);
    if (sides) return { index, sides };
  }
  return undefined;
}

/** Removes the addresses and times from a text, since those differ between any two runs. */
export function withoutNoise(text: string): string {
  return text.replace(/0x[\da-f]+|[\d.]+s elapsed/g, "");
}

function differenceInEvents(frames: Pair<Frame>): Pair<string> | undefined {
  const events = both(frames, ({ events, output, error }) => [
    ...error ? [`it ends with “${error}”`] : [],
    ...events,
    ...output.split("\n").slice(0, -1).map((line) => `it prints “${line}”`),
  ]);
  for (let i = 0; i < Math.max(events[0].length, events[1].length); i++) {
    const pair = both(events, (each) => each[i] ?? `nothing ${i > 0 ? "more " : ""}happens`);
    if (withoutNoise(pair[0]) === withoutNoise(pair[1])) continue;
    return both(pair, (text) => truncate(text, MAX_QUOTED));
  }
  return undefined;
}

function differenceInHeaps(frames: Pair<Frame>): Pair<string> | undefined {
  const byId = both(frames, ({ objects }) => new Map(objects.map((each) => [each.id, each])));
  for (const { id, label } of frames.flatMap(({ objects }) => objects)) {
    const [left, right] = both(byId, (objects) => objects.get(id));
    if (!left || !right) {
      return both([left, right], (object) => `${label} is ${object ? "alive" : "freed"}`);
    }
    if (left.refcount !== right.refcount) {
      return both(
        [left, right],
        ({ refcount }) => `${label} has ${counted(refcount, "reference")}`,
      );
    }
    if (areInDifferentAreas(left, right)) {
      return both([left, right], ({ area }) => `${label} is ${area.replace(/^gen/, "in gen")}`);
    }
  }
  if (frames[0].undrawn === frames[1].undrawn) return undefined;
  return both(frames, ({ undrawn }) => `the heap has ${counted(undrawn, "undrawn object")}`);
}

function areInDifferentAreas(...objects: Pair<DrawnObject>): boolean {
  const areas = objects.map(({ area }) => SYNONYMS[area] ?? area);
  if (areas.includes("heap")) return false;
  return areas.includes("tracked") ? areas.includes("untracked") : areas[0] !== areas[1];
}
