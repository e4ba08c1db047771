import { cpython, since } from "../cases/define.ts";
import { cases } from "../cases/mod.ts";
import type { Case } from "../suite/case.ts";

/** This case cannot be in the suite, because the Python driver uses a subclass of weakref. */
const WEAKREF_TYPE = cpython("debug.weakref-type", {
  anchor: "gc.set_debug",
  profiles: since("3.10"),
  text: "Debug output calls a weakref weakref.ReferenceType.",
}, {
  "collectable": {
    match: "listed",
    script: [
      ["object", "a", null],
      ["weakref", "w", "a", false],
      ["list", "l"],
      ["store", "l", 0, "l"],
      ["store", "l", 1, "w"],
      ["del", "w"],
      ["del", "l"],
      ["set_debug", ["DEBUG_LEAK"]],
      ["collect", null],
      "stderr gc: collectable <weakref.ReferenceType *",
      "stderr gc: collectable <list *",
    ],
  },
});

/** The cases that a comparison runs. */
export const COMPARED_CASES: readonly Case[] = [...cases, ...WEAKREF_TYPE.cases];
