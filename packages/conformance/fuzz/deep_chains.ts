// Random chains that are deep enough to trigger CPython's trashcan, which defers deallocations to
// limit the depth of the C stack.

import type { ProfileName } from "@pygc/gc-api";
import fc from "fast-check";
import { between, PYTHON_2 } from "../cases/define.ts";
import type { Finalizer, Scenario, Slot, Step } from "../scenario/scenario.ts";

type LinkKind = "object" | "instance" | "list" | "dict" | "tuple" | "set";

/** The hook that reports when an object dies. */
type DeathHook = "finalizer" | "callback" | "both";

interface ChainRules {
  readonly kinds: readonly LinkKind[];
  /** The hooks allowed on leaves, and on the links themselves. */
  readonly hooks: Readonly<Record<"leaf" | "own", readonly DeathHook[]>>;
  /** The kind of the outermost link, if it must not be random. */
  readonly head?: LinkKind;
}

interface Link {
  readonly kind: LinkKind;
  /** The slot that holds the next link. */
  readonly slot: Slot;
  /** The hook of a leaf object in another slot, or `null` for no leaf. */
  readonly leaf: DeathHook | null;
  /** The link's own hook. Only objects and instances can have one. */
  readonly own: DeathHook | null;
}

/** The trashcan's depth limit is about 50, and a link with an attribute dict uses two levels. */
const DEPTH = fc.oneof(
  { arbitrary: fc.integer({ min: 47, max: 53 }), weight: 6 },
  { arbitrary: fc.integer({ min: 23, max: 27 }), weight: 1 },
  { arbitrary: fc.integer({ min: 96, max: 104 }), weight: 2 },
  { arbitrary: fc.integer({ min: 105, max: 300 }), weight: 1 },
);

function rulesFor(profile: ProfileName): ChainRules {
  const kinds = ["object", "list", "dict", "tuple", "set"] as const;
  const any = ["finalizer", "callback", "both"] as const;
  // On Python 2 the driver's instances are old-style, and those bypass the trashcan. The head is a
  // list because, under an outermost object, deferred objects stay in the trashcan until the
  // interpreter next frees an unrelated container.
  if (PYTHON_2.includes(profile)) {
    return { kinds, hooks: { leaf: any, own: any }, head: "list" };
  }
  // In 3.8 to 3.10 the trashcan may defer a finalizer's frame, and with it the rest of the
  // deallocation of the finalizer's object.
  const hooks: ChainRules["hooks"] = between("3.8", "3.10").includes(profile)
    ? { leaf: ["finalizer", "callback"], own: ["callback"] }
    : { leaf: any, own: any };
  return { kinds: [...kinds, "instance"], hooks };
}

/** A chain of one kind of link or of several, freed by count or, as a ring, by a collection. */
export function deepChains(profile: ProfileName): fc.Arbitrary<Omit<Scenario, "id">> {
  const { kinds, hooks, head } = rulesFor(profile);
  const mixture = fc.oneof(
    fc.subarray(kinds.filter((kind) => kind !== "set"), { minLength: 1, maxLength: 1 }),
    fc.subarray([...kinds], { minLength: 2 }),
  );
  return fc.tuple(DEPTH, mixture, fc.boolean()).chain(([depth, mixture, isRing]) => {
    const link = fc.record<Link>({
      kind: fc.constantFrom(...mixture),
      slot: fc.constantFrom(0, 1, 2),
      leaf: fc.option(fc.constantFrom(...hooks.leaf), { freq: 2 }),
      own: fc.oneof({ arbitrary: fc.constant(null), weight: 3 }, fc.constantFrom(...hooks.own)),
    });
    return fc.array(link, { minLength: depth, maxLength: depth }).map((links) => ({
      steps: chain(
        head ? [...links, { kind: head, slot: 0, leaf: null, own: null }] : links,
        isRing,
      ),
    }));
  });
}

/** Builds from the innermost link outward, since a tuple cannot be filled later. */
function chain(links: readonly Link[], isRing: boolean): Step[] {
  const steps: Step[] = [["object", "n0", null]];
  let inner: LinkKind = "object";
  for (const [i, link] of links.entries()) {
    // A set can hold only hashable objects.
    const kind: LinkKind = link.kind === "set" && !isInstance(inner) ? "object" : link.kind;
    steps.push(...linkSteps({ ...link, kind }, i + 1));
    inner = kind;
  }
  const outermost = `n${links.length}`;
  if (isRing) steps.push(["store", "n0", 0, outermost]);
  else steps.push(["del", "n0"]);
  steps.push(["del", outermost]);
  if (isRing) steps.push(["del", "n0"]);
  return [...steps, ["collect", null], ["garbage"]];
}

function linkSteps({ kind, slot, leaf, own }: Link, n: number): Step[] {
  const [name, next, leafName] = [`n${n}`, `n${n - 1}`, `x${n}`];
  const dropNext: Step[] = n > 1 ? [["del", next]] : [];
  if (kind === "set") return [["set", name], ["store", name, 0, next], ...dropNext];

  const items: (string | null)[] = [null, null, null];
  items[slot] = next;
  if (leaf) items[(slot + 1) % 3] = leafName;
  const stores = items.flatMap((item, at): Step[] =>
    item ? [["store", name, at as Slot, item]] : []
  );
  const holder: Step[] = kind === "tuple"
    ? [[kind, name, items]]
    : [...isInstance(kind) ? createWithHook(kind, name, own) : [[kind, name] as const], ...stores];
  if (!leaf) return [...holder, ...dropNext];
  return [...createWithHook("object", leafName, leaf), ...holder, ["del", leafName], ...dropNext];
}

function createWithHook(kind: "object" | "instance", name: string, hook: DeathHook | null): Step[] {
  const finalizer: Finalizer | null = hook === "finalizer" || hook === "both" ? "log" : null;
  const made: Step = [kind, name, finalizer];
  const isWatched = hook === "callback" || hook === "both";
  return isWatched ? [made, ["weakref", `w${name}`, name, true]] : [made];
}

function isInstance(kind: LinkKind): kind is "object" | "instance" {
  return kind === "object" || kind === "instance";
}
