// The rules for the imports inside one package.

import { posix } from "node:path";

/** Each file's code, by its path inside the package. */
export type Sources = Readonly<Record<string, string>>;

/** Core's folders, lowest first. Its entry points are above them all. */
const LAYERS = ["storage", "lifetime", "objects", "collection", "incremental", "inspection"];
const ENTRY_POINTS = ["mod.ts", "internal.ts", "heap.ts", "collector.ts"];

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

/** At least one cycle from each group of files that import one another. */
export function cyclesIn(sources: Sources): string[] {
  const cycles: string[] = [];
  const finished = new Set<string>();
  const visit = (file: string, trail: readonly string[]): void => {
    if (trail.includes(file)) {
      cycles.push([...trail.slice(trail.indexOf(file)), file].join(" -> "));
    } else if (!finished.has(file)) {
      for (const target of importsOf(file, sources)) visit(target, [...trail, file]);
      finished.add(file);
    }
  };
  for (const file of Object.keys(sources)) visit(file, []);
  return cycles;
}

/** The files of core that are in no layer, and the imports from a higher one. */
export function layerFaultsIn(core: Sources): string[] {
  return Object.keys(core).flatMap((file) => {
    if (layerOf(file) < 0) return [`${file} is neither an entry point nor in a layer`];
    return importsOf(file, core).filter((target) => layerOf(target) > layerOf(file))
      .map((target) => `${file} imports ${target} from a higher layer`);
  });
}

function layerOf(file: string): number {
  return ENTRY_POINTS.includes(file) ? LAYERS.length : LAYERS.indexOf(file.split("/")[0]!);
}

function importsOf(file: string, sources: Sources): string[] {
  const relative = specifiersIn(sources[file] ?? "").filter((each) => each.startsWith("."));
  return [...new Set(relative.map((specifier) => posix.join(posix.dirname(file), specifier)))];
}
