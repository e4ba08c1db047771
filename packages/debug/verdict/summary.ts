// Reduces a snapshot of any size to the few thousand rows that a verdict needs.

import { z } from "zod";
import { pathTo, placeOf, stepsTo } from "../analysis/paths.ts";
import { type Graph, NONE } from "../snapshot/graph.ts";
import { attribute, type Attribution, ORIGINS } from "./attribution.ts";
import { type Branch, HolderTree } from "./holder_tree.ts";
import { isLibraryObject } from "./own_code.ts";
import { WAITER_KINDS } from "./waiters.ts";

/** A holder below both of these limits gets no row, and is counted only in its parent. */
const MIN_BYTES = 2000, MIN_ITEMS = 8;
const MAX_HOLDERS = 4000;
const MAX_SITES = 3;

const Example = z.object({
  /** The path without keys and indices, such as `app.SESSIONS[*]`. */
  pattern: z.string(),
  /** The path of one object with that pattern, with its type and address. */
  path: z.string(),
  type: z.string(),
  address: z.string(),
  /** The last frame, generator, task or function on the path. */
  place: z.string().optional(),
});
const Holder = z.object({
  /** The index of the parent holder, which comes earlier in the list, or -1 for a root. */
  parent: z.int(),
  step: z.string(),
  origin: z.enum(ORIGINS),
  /** The size in bytes, including all descendants. */
  size: z.number(),
  /** The number of objects with exactly this pattern. */
  items: z.number(),
  example: Example,
  /** The allocation sites with the most bytes in this holder. */
  sites: z.array(z.tuple([z.string(), z.number()])),
  /** The type of a library object in this holder, which may own native memory. */
  libraryType: z.string().optional(),
});
export const Summary = z.object({
  time: z.number().optional(),
  resident: z.number().optional(),
  objects: z.number(),
  /** The bytes of all objects, and of the dead ones. */
  size: z.number(),
  dead: z.number(),
  holders: z.array(Holder).refine((all) => all.every(({ parent }, i) => parent < i)),
  waiters: z.array(z.object({ kind: z.enum(WAITER_KINDS), place: z.string(), count: z.number() })),
});
export type Example = z.infer<typeof Example>;
export type Holder = z.infer<typeof Holder>;
export type Summary = z.infer<typeof Summary>;

export function summarise(graph: Graph): Summary {
  const attribution = attribute(graph);
  const tree = new HolderTree(graph, attribution);
  const sizes = tree.branches.map(({ size }) => size);
  for (const { number, parent } of tree.branches.toReversed()) {
    if (parent) sizes[parent.number]! += sizes[number]!;
  }
  const kept = largest(tree.branches, sizes);
  const positions = new Map(kept.map((branch, i) => [branch, i]));
  const sites = sitesByBranch(graph, tree);
  const libraryTypes = libraryTypesByBranch(graph, tree, attribution);
  let size = 0;
  for (let node = 0; node < graph.objects; node++) size += graph.size[node]!;
  return {
    time: graph.time,
    resident: graph.resident,
    objects: graph.objects,
    size,
    dead: size - sizes[0]!,
    holders: kept.map((branch) => ({
      parent: positions.get(branch.parent!) ?? -1,
      step: branch.step,
      origin: branch.origin,
      size: sizes[branch.number]!,
      items: branch.items,
      example: exampleOf(graph, attribution, branch),
      sites: [...sites.get(branch.number) ?? []].sort((a, b) => b[1] - a[1]).slice(0, MAX_SITES)
        .map(([site, bytes]) => [graph.strings[site]!, bytes]),
      libraryType: graph.strings[libraryTypes[branch.number]!] || undefined,
    })),
    waiters: countWaiters(attribution),
  };
}

/** Returns the largest branches and all their ancestors, in the tree's order. */
function largest(branches: readonly Branch[], sizes: readonly number[]): Branch[] {
  const chosen = branches.filter(({ number, items }) =>
    sizes[number]! >= MIN_BYTES || items >= MIN_ITEMS
  ).sort((a, b) => sizes[b.number]! - sizes[a.number]!).slice(0, MAX_HOLDERS);
  const kept = new Set<Branch>();
  for (let branch of chosen) for (; branch.parent; branch = branch.parent) kept.add(branch);
  return [...kept].sort((a, b) => a.number - b.number);
}

function exampleOf(graph: Graph, attribution: Attribution, branch: Branch): Example {
  const node = branch.example;
  // Prefer the path from the user's variable, but only if it ends in the same edge. Otherwise a
  // variable that refers to a single item would give its name to all the items.
  const isOwnVariables = attribution.fromOwnVariables.via[node] === attribution.search.via[node] &&
    attribution.search.via[node] !== NONE;
  const search = isOwnVariables ? attribution.fromOwnVariables : attribution.search;
  return {
    pattern: stepsTo(graph, node, search, true),
    path: pathTo(graph, node, search),
    type: graph.typeOf(node),
    address: graph.addressOf(node),
    place: placeOf(graph, node, search),
  };
}

/** Totals the bytes by allocation site, for each branch together with its descendants. */
function sitesByBranch(graph: Graph, tree: HolderTree): Map<number, Map<number, number>> {
  const sites = new Map<number, Map<number, number>>();
  const add = (branch: number, site: number, bytes: number) => {
    const known = sites.get(branch) ?? sites.set(branch, new Map()).get(branch)!;
    known.set(site, (known.get(site) ?? 0) + bytes);
  };
  for (let node = 0; node < graph.objects; node++) {
    const site = graph.allocatedAt[node]!;
    if (site !== 0) add(tree.branchOf[node]!, site, graph.size[node]!);
  }
  for (const { number, parent } of tree.branches.toReversed()) {
    if (parent) sites.get(number)?.forEach((bytes, site) => add(parent.number, site, bytes));
  }
  return sites;
}

/** Finds the type of a library object in each branch, or else in one of its descendants. */
function libraryTypesByBranch(
  graph: Graph,
  tree: HolderTree,
  { ownModules }: Attribution,
): Int32Array {
  const types = new Int32Array(tree.branches.length);
  for (const { number, parent, example } of tree.branches.toReversed()) {
    if (!parent) continue;
    if (isLibraryObject(graph, example, ownModules)) types[number] = graph.type[example]!;
    types[parent.number] ||= types[number]!;
  }
  return types;
}

function countWaiters({ waiters }: Attribution): Summary["waiters"] {
  const counts = new Map<string, Summary["waiters"][number]>();
  for (const { kind, place } of waiters) {
    const key = `${kind} ${place}`;
    counts.set(key, { kind, place, count: (counts.get(key)?.count ?? 0) + 1 });
  }
  return [...counts.values()].sort((a, b) => b.count - a.count).slice(0, MAX_HOLDERS);
}
