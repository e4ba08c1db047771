// Compares the holder tables of two snapshots. The comparison descends from the roots and stops at
// the first pattern that gained objects, since that is the container that leaks.

import { type Amount, DEAD, type Entry, NOISE, weight } from "./holder_table.ts";

const MAX_TYPES = 3;
/** A child with at least this share of a holder's growth is reported as `mostlyIn`. */
const DOMINANT_SHARE = 0.7;
const EMPTY_ENTRY: Entry = {
  key: "",
  pattern: "",
  count: 0,
  size: 0,
  items: 0,
  types: [],
  children: [],
};

/** A holder that has more objects or bytes in the later snapshot. */
export interface HolderGrowth {
  /** The outermost container that grew, such as `__main__.FIGURES[*]`, or an object that grew. */
  pattern: string;
  /** The change in the number of objects, including everything that the items hold. */
  count: number;
  /** The change in the size of those objects, in bytes. */
  size: number;
  /** The type of the direct items, followed by the types that grew most. */
  types: string[];
  /** Whether this entry is the growth of dead cycles, which have no holder. */
  isDead: boolean;
  /** The path of one object with that pattern. */
  path?: string;
  /** A longer pattern that has most of the bytes, such as `__main__.HEADS[*].base`. */
  mostlyIn?: string;
  /** The last frame, generator, task or function on the path, such as `reader, jobs.py:1`. */
  place?: string;
  /** The `file:line` that allocated most of the objects, if `tracemalloc` was on. */
  allocatedAt?: string;
}

/** One pattern's entries in the two tables. `count` and `size` are the differences. */
interface Change extends Amount {
  readonly old: Entry;
  readonly now: Entry;
  readonly children: readonly Change[];
}

/** Returns the holders that grew by more than noise, in descending order of bytes gained. */
export function compareTables(before: Entry, after: Entry): HolderGrowth[] {
  return findings(changeOf(before, after)).sort((a, b) => b.size - a.size);
}

function subtract(whole: Amount, parts: readonly Amount[]): Amount {
  return {
    count: parts.reduce((left, { count }) => left - count, whole.count),
    size: parts.reduce((left, { size }) => left - size, whole.size),
  };
}

function changeOf(old: Entry, now: Entry): Change {
  const earlier = new Map(old.children.map((each) => [each.key, each]));
  const children = now.children.map((each) => changeOf(earlier.get(each.key) ?? EMPTY_ENTRY, each));
  return { ...subtract(now, [old]), old, now, children };
}

/** Whether new items explain at least half of the growth, as opposed to old items holding more. */
function gainedItems({ old, now, size }: Change): boolean {
  return now.items > old.items && (now.items - old.items) / now.items >= size / (now.size || 1) / 2;
}

function findings(change: Change): HolderGrowth[] {
  if (gainedItems(change)) return weight(change) >= 1 ? [finding(change, change)] : [];
  const below = new Map(change.children.map((child) => [child, findings(child)]));
  const reported = change.children.filter((child) => below.get(child)!.length > 0);
  const shrunk = change.children.filter(({ count, size }) => count <= 0 && size <= -NOISE.size);
  const rest = subtract(change, [...new Set([...reported, ...shrunk])]);

  // A container's own storage, its keys and its values are merged into one finding.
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
  return container.now.items > 0 && /^(\[|\.<)/.test(step) && gainedItems(child);
}

/** `parts` are the subtrees to search for the finding's `types` and `mostlyIn`. */
function finding(change: Change, { count, size }: Amount, parts = [change]): HolderGrowth {
  const { pattern, example } = change.now;
  const isDominant = (each: Change) => size > 0 && each.size >= DOMINANT_SHARE * size;
  let deepest = parts.find(isDominant) ?? change;
  for (let next; (next = deepest.children.find(isDominant));) deepest = next;
  const place = deepest.now.example?.place ?? example?.place;
  const allocatedAt = deepest.now.example?.allocatedAt ?? example?.allocatedAt;
  const types = new Set([...example ? [example.type] : [], ...grownTypes(parts)]);
  return {
    pattern,
    count,
    size,
    types: [...types].slice(0, MAX_TYPES),
    isDead: pattern === DEAD,
    ...example ? { path: example.path } : {},
    ...deepest.now === change.now ? {} : { mostlyIn: deepest.now.pattern },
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
