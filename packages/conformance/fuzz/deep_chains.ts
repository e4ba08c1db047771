// Chains deep enough that an interpreter puts off some deaths to spare its stack.

import type { ProfileName } from "@pygc/gc-api";
import fc from "fast-check";
import { between, PYTHON_2 } from "../cases/define.ts";
import type { Finalizer, Scenario, Slot, Step } from "../scenario/scenario.ts";

type LinkKind = "object" | "instance" | "list" | "dict" | "tuple" | "set";

/** What shows the moment of an object's death. */
type Witness = "finalizer" | "callback" | "both";

interface Comparable {
  readonly kinds: readonly LinkKind[];
  /** For the leaves, and for the links themselves. */
  readonly witnesses: Readonly<Record<"leaf" | "own", readonly Witness[]>>;
  /** The kind of the outermost link, if it cannot be left to chance. */
  readonly head?: LinkKind;
}

interface Link {
  readonly kind: LinkKind;
  /** Where it holds the next link. */
  readonly slot: Slot;
  /** That of a leaf in another slot, if there is one. */
  readonly leaf: Witness | null;
  /** That of the link itself, if it is of a kind that can have one. */
  readonly own: Witness | null;
}

/** The limit is near 50, and a link with an attribute dict takes two levels. */
const DEPTH = fc.oneof(
  { arbitrary: fc.integer({ min: 47, max: 53 }), weight: 6 },
  { arbitrary: fc.integer({ min: 23, max: 27 }), weight: 1 },
  { arbitrary: fc.integer({ min: 96, max: 104 }), weight: 2 },
  { arbitrary: fc.integer({ min: 105, max: 300 }), weight: 1 },
);

function comparableOn(profile: ProfileName): Comparable {
  const kinds = ["object", "list", "dict", "tuple", "set"] as const;
  const any = ["finalizer", "callback", "both"] as const;
  // The driver's Python 2 instances are classic ones, which never wait. And what waits under an
  // outermost object goes on waiting until the interpreter next frees a container of its own.
  if (PYTHON_2.includes(profile)) {
    return { kinds, witnesses: { leaf: any, own: any }, head: "list" };
  }
  // A finalizer's frame may have to wait too, and with it the rest of its object's death.
  const witnesses: Comparable["witnesses"] = between("3.8", "3.10").includes(profile)
    ? { leaf: ["finalizer", "callback"], own: ["callback"] }
    : { leaf: any, own: any };
  return { kinds: [...kinds, "instance"], witnesses };
}

/** A chain of one kind of link or of several, freed by count or, as a ring, by a collection. */
export function deepChains(profile: ProfileName): fc.Arbitrary<Omit<Scenario, "id">> {
  const { kinds, witnesses, head } = comparableOn(profile);
  const mixture = fc.oneof(
    fc.subarray(kinds.filter((kind) => kind !== "set"), { minLength: 1, maxLength: 1 }),
    fc.subarray([...kinds], { minLength: 2 }),
  );
  return fc.tuple(DEPTH, mixture, fc.boolean()).chain(([depth, mixture, isRing]) => {
    const link = fc.record<Link>({
      kind: fc.constantFrom(...mixture),
      slot: fc.constantFrom(0, 1, 2),
      leaf: fc.option(fc.constantFrom(...witnesses.leaf), { freq: 2 }),
      own: fc.oneof({ arbitrary: fc.constant(null), weight: 3 }, fc.constantFrom(...witnesses.own)),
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
    // A set can hold only what can be hashed.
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
    : [...isInstance(kind) ? witnessed(kind, name, own) : [[kind, name] as const], ...stores];
  if (!leaf) return [...holder, ...dropNext];
  return [...witnessed("object", leafName, leaf), ...holder, ["del", leafName], ...dropNext];
}

function witnessed(kind: "object" | "instance", name: string, witness: Witness | null): Step[] {
  const finalizer: Finalizer | null = witness === "finalizer" || witness === "both" ? "log" : null;
  const made: Step = [kind, name, finalizer];
  const isWatched = witness === "callback" || witness === "both";
  return isWatched ? [made, ["weakref", `w${name}`, name, true]] : [made];
}

function isInstance(kind: LinkKind): kind is "object" | "instance" {
  return kind === "object" || kind === "instance";
}
