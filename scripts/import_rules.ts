// The rules for the imports inside one package.

import { posix } from "node:path";

/** Each file's code, by its path inside the package. */
export type Sources = Readonly<Record<string, string>>;

/** Core's folders, lowest first. Its doors stand above them all. */
const FLOORS = ["storage", "lifetime", "objects", "collection", "incremental", "inspection"];
const DOORS = ["mod.ts", "internal.ts", "heap.ts", "collector.ts"];

const IMPORT = /(?:^(?:import|export)\b[^;"]*?\bfrom |^import |\bimport\(\s*)"([^"]+)"/gm;
const IMPORT_OF_HEAP_TYPE = /^import type \{ Heap \} from "(?:\.\.\/)+heap\.ts";/m;

/** All that the code imports or exports from, types included. */
export function specifiersIn(code: string): string[] {
  return [...code.matchAll(IMPORT)].map(([, specifier]) => specifier!);
}

/** Core's sources less the one upward import allowed: an object may name the type `Heap`. */
export function withoutHeapType(core: Sources): Sources {
  return Object.fromEntries(
    Object.entries(core).map(([file, code]) => [
      file,
      file.startsWith("objects/") ? code.replace(IMPORT_OF_HEAP_TYPE, "") : code,
    ]),
  );
}

/** At least one circle from each knot of files that import one another. */
export function circlesIn(sources: Sources): string[] {
  const circles: string[] = [];
  const finished = new Set<string>();
  const visit = (file: string, trail: readonly string[]): void => {
    if (trail.includes(file)) {
      circles.push([...trail.slice(trail.indexOf(file)), file].join(" -> "));
    } else if (!finished.has(file)) {
      for (const target of importsOf(file, sources)) visit(target, [...trail, file]);
      finished.add(file);
    }
  };
  for (const file of Object.keys(sources)) visit(file, []);
  return circles;
}

/** The files of core that are on no floor, and the imports from a higher one. */
export function floorFaultsIn(core: Sources): string[] {
  return Object.keys(core).flatMap((file) => {
    if (floorOf(file) < 0) return [`${file} is neither a door nor on a floor`];
    return importsOf(file, core).filter((target) => floorOf(target) > floorOf(file))
      .map((target) => `${file} imports ${target} from a higher floor`);
  });
}

function floorOf(file: string): number {
  return DOORS.includes(file) ? FLOORS.length : FLOORS.indexOf(file.split("/")[0]!);
}

function importsOf(file: string, sources: Sources): string[] {
  const relative = specifiersIn(sources[file] ?? "").filter((each) => each.startsWith("."));
  return [...new Set(relative.map((specifier) => posix.join(posix.dirname(file), specifier)))];
}
