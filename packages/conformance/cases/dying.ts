import type { Slot, Step } from "../scenario/scenario.ts";
import { between, cpython, type Entry, PYTHON_3, type Script, since } from "./define.ts";
import { WATCHED } from "./shared_scripts.ts";

const anchor = "module-gc";

/** Fills the container `h` with three objects that have finalizers, then releases `h`. */
function fillAndRelease(container: Step): Script {
  return [
    container,
    ...["a", "b", "c"].flatMap((item, slot): Script => [
      ["object", item, "log"],
      ["store", "h", slot as Slot, item],
      ["del", item],
    ]),
    ["del", "h"],
  ];
}

/**
 * A chain deeper than the trashcan's limit. Each link holds the next link, and the deepest links
 * also hold a leaf. The order of the leaves' finalizers shows which deallocations were deferred.
 */
const DEEP_CHAIN: Script = [
  ["object", "n53", null],
  ...Array.from({ length: 52 }, (_, i) => 52 - i).flatMap((n): Script => [
    ["object", `n${n}`, null],
    ["store", `n${n}`, 0, `n${n + 1}`],
    ["del", `n${n + 1}`],
    ...n >= 48
      ? [["object", `x${n}`, "log"], ["store", `n${n}`, 1, `x${n}`], ["del", `x${n}`]] as const
      : [],
  ]),
];

/** The order of deallocation by reference count, which the documentation does not specify. */
export const DYING: readonly Entry[] = [
  cpython("death.order", {
    anchor,
    profiles: since("2.7"),
    text: "A dying list releases its last item first; a dict or an object, its first.",
  }, {
    "list": {
      assumesRefcounting: true,
      script: [
        ...fillAndRelease(["list", "h"]),
        "finalize c",
        "finalize b",
        "finalize a",
      ],
    },
    "dict": {
      assumesRefcounting: true,
      script: [
        ...fillAndRelease(["dict", "h"]),
        "finalize a",
        "finalize b",
        "finalize c",
      ],
    },
    "object": {
      assumesRefcounting: true,
      script: [
        ...fillAndRelease(["object", "h", "log"]),
        "finalize h",
        "finalize a",
        "finalize b",
        "finalize c",
      ],
    },
    "beyond-a-depth-of-50": {
      assumesRefcounting: true,
      profiles: between("3.9", "3.12"),
      script: [
        ...DEEP_CHAIN,
        ["del", "n1"],
        "finalize x49",
        "finalize x48",
        "finalize x50",
        "finalize x52",
        "finalize x51",
      ],
    },
    "in-order-beyond-a-depth-of-50": {
      assumesRefcounting: true,
      profiles: since("3.13"),
      script: [
        ...DEEP_CHAIN,
        ["del", "n1"],
        "finalize x52",
        "finalize x51",
        "finalize x50",
        "finalize x49",
        "finalize x48",
      ],
    },
    "objects-wait-beyond-a-depth-of-49": {
      assumesRefcounting: true,
      profiles: ["2.7"],
      script: [
        ...DEEP_CHAIN,
        // The outermost container is a tuple. If it were an instance, Python 2.7 would leave the
        // deferred objects in the trashcan until after this step.
        ["tuple", "t", ["n1", null, null]],
        ["del", "n1"],
        ["del", "t"],
        "finalize x48",
        "finalize x52",
        "finalize x51",
        "finalize x50",
        "finalize x49",
      ],
    },
  }),
  cpython("death.hooks", {
    anchor,
    profiles: since("2.7"),
    text:
      "When a reference count reaches 0, the finalizer runs before weakref callbacks; in 2.7, after them.",
  }, {
    "finalizer-first": {
      assumesRefcounting: true,
      profiles: PYTHON_3,
      script: [
        ...WATCHED,
        ["del", "a"],
        "finalize a",
        "callback w",
      ],
    },
    "callback-first": {
      assumesRefcounting: true,
      profiles: ["2.7"],
      script: [
        ...WATCHED,
        ["del", "a"],
        "callback w",
        "finalize a",
      ],
    },
    "legacy-last": {
      assumesRefcounting: true,
      profiles: PYTHON_3,
      script: [
        ["object", "a", "legacy"],
        ["weakref", "w", "a", true],
        ["del", "a"],
        "callback w",
        "finalize a",
      ],
    },
  }),
];
