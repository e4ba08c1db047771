// Compares two tables of holders, from the roots down to the first pattern that has more objects.

import { type Amount, DEAD, type Entry, NOISE, weight } from "./holder_table.ts";

const MAX_TYPES = 3;
/** The share of a holder's growth that is "most" of it. */
const MOST = 0.7;
const NOTHING: Entry = {
  key: "",
  pattern: "",
  count: 0,
  size: 0,
  items: 0,
  types: [],
  children: [],
};

/** A holder that has more than before. */
export interface HolderGrowth {
  /** The outermost container that grew, such as `__main__.FIGURES[*]`, or what grew in place. */
  pattern: string;
  /** The change in the number of objects, with all that they hold. */
  count: number;
  /** The change in their bytes. */
  size: number;
  /** The type that it holds directly, then those that grew most. */
  types: string[];
  /** Whether this is the growth in dead cycles, which nothing holds. */
  isDead: boolean;
  /** The path of one object with that pattern. */
  path?: string;
  /** A longer pattern that has most of the bytes, such as `__main__.HEADS[*].base`. */
  mostlyIn?: string;
  /** The last frame, generator, task or function on the way, such as `reader, jobs.py:1`. */
  place?: string;
  /** The `file:line` that allocated most of the objects, if `tracemalloc` was on. */
  allocatedAt?: string;
}

/** One pattern in both tables. Its `count` and `size` are the changes. */
interface Change extends Amount {
  readonly old: Entry;
  readonly now: Entry;
  readonly children: readonly Change[];
}

/** The holders that grew by more than noise, by bytes, most first. */
export function compareTables(before: Entry, after: Entry): HolderGrowth[] {
  return findings(changeOf(before, after)).sort((a, b) => b.size - a.size);
}

function less(whole: Amount, parts: readonly Amount[]): Amount {
  return {
    count: parts.reduce((left, { count }) => left - count, whole.count),
    size: parts.reduce((left, { size }) => left - size, whole.size),
  };
}

function changeOf(old: Entry, now: Entry): Change {
  const earlier = new Map(old.children.map((each) => [each.key, each]));
  const children = now.children.map((each) => changeOf(earlier.get(each.key) ?? NOTHING, each));
  return { ...less(now, [old]), old, now, children };
}

/** Whether it grew by having more items, and not because the same items hold more. */
function hasMultiplied({ old, now, size }: Change): boolean {
  return now.items > old.items && (now.items - old.items) / now.items >= size / (now.size || 1) / 2;
}

function findings(change: Change): HolderGrowth[] {
  if (hasMultiplied(change)) return weight(change) >= 1 ? [finding(change, change)] : [];
  const below = new Map(change.children.map((child) => [child, findings(child)]));
  const reported = change.children.filter((child) => below.get(child)!.length > 0);
  const shrunk = change.children.filter(({ count, size }) => count <= 0 && size <= -NOISE.size);
  const rest = less(change, [...new Set([...reported, ...shrunk])]);

  // A container's own growth, its keys and its values are one finding.
  const contents = reported.filter((child) => isContents(change, child));
  if (contents.length > 0) {
    const isKey = ({ now }: Change) => Number(now.key.endsWith(".<key>"));
    const [main] = contents.toSorted((a, b) => isKey(a) - isKey(b) || b.size - a.size);
    const merged = contents.filter((child) => child === main || isKey(child));
    const total = (key: keyof Amount) =>
      merged.reduce((sum, child) => sum + child[key], Math.max(0, rest[key]));
    return [
      finding(main!, { count: total("count"), size: total("size") }, merged),
      ...reported.flatMap((child) => merged.includes(child) ? [] : below.get(child)!),
    ];
  }
  const unreported = {
    ...change,
    children: change.children.filter((each) => !reported.includes(each)),
  };
  return [
    ...reported.flatMap((child) => below.get(child)!),
    ...weight(rest) >= 1 ? [finding(unreported, rest, reported.length > 0 ? [] : [change])] : [],
  ];
}

function isContents(container: Change, child: Change): boolean {
  const step = child.now.key.slice(container.now.key.length);
  return container.now.items > 0 && /^(\[|\.<)/.test(step) && hasMultiplied(child);
}

/** `parts` are where to look for its types, and for most of its bytes. */
function finding(change: Change, { count, size }: Amount, parts = [change]): HolderGrowth {
  const { pattern, example } = change.now;
  const isMost = (each: Change) => size > 0 && each.size >= MOST * size;
  let bulk = parts.find(isMost) ?? change;
  for (let next; (next = bulk.children.find(isMost));) bulk = next;
  const place = bulk.now.example?.place ?? example?.place;
  const allocatedAt = bulk.now.example?.allocatedAt ?? example?.allocatedAt;
  const types = new Set([...example ? [example.type] : [], ...grownTypes(parts)]);
  return {
    pattern,
    count,
    size,
    types: [...types].slice(0, MAX_TYPES),
    isDead: pattern === DEAD,
    ...example ? { path: example.path } : {},
    ...bulk.now === change.now ? {} : { mostlyIn: bulk.now.pattern },
    ...place ? { place } : {},
    ...allocatedAt ? { allocatedAt } : {},
  };
}

function grownTypes(changes: readonly Change[]): string[] {
  return changes.flatMap(({ old, now }) => {
    const earlier = new Map(old.types);
    return now.types.map(([type, size]) => ({ type, size: size - (earlier.get(type) ?? 0) }));
  }).filter(({ size }) => size > 0).sort((a, b) => b.size - a.size).map(({ type }) => type);
}
