import assert from "node:assert/strict";
import { cyclesIn, layerFaultsIn, withoutHeapType } from "./import_rules.ts";

const HEAP_TYPE = 'import type { Heap } from "../heap.ts";';

Deno.test("every form of import can close a cycle", () => {
  for (
    const code of [
      'import { a } from "../a.ts";',
      'import type { A } from "../a.ts";',
      'import {\n  a,\n  type A,\n} from "../a.ts";',
      'import * as A from "../a.ts";',
      'import "../a.ts";',
      'export * from "../a.ts";',
      'export type { A } from "../a.ts";',
      'type A = import("../a.ts").A;',
    ]
  ) {
    const sources = { "a.ts": 'import "./b.ts";', "b.ts": 'import "./in/c.ts";', "in/c.ts": code };
    assert.deepEqual(cyclesIn(sources), ["a.ts -> b.ts -> in/c.ts -> a.ts"], code);
  }
});

Deno.test("two ways to one file are no cycle", () => {
  const sources = { "a.ts": 'import "./b.ts";\nimport "./c.ts";', "b.ts": 'import "./c.ts";' };
  assert.deepEqual(cyclesIn({ ...sources, "c.ts": "" }), []);
});

Deno.test("a file may import from its own layer and below, and must be on one", () => {
  const faults = layerFaultsIn({
    "heap.ts": 'import "./incremental/a.ts";',
    "incremental/a.ts": 'import "./b.ts";\nimport "../storage/c.ts";',
    "storage/c.ts": 'import type { D } from "../lifetime/d.ts";',
    "loose.ts": "",
    "attic/e.ts": "",
  });
  assert.deepEqual(faults, [
    "storage/c.ts imports lifetime/d.ts from a higher layer",
    "loose.ts is neither an entry point nor in a layer",
    "attic/e.ts is neither an entry point nor in a layer",
  ]);
});

Deno.test("only an object may look up, and only at the type Heap", () => {
  const countFaults = (file: string, code: string) => {
    const core = withoutHeapType({ "heap.ts": `import "./${file}";`, [file]: code });
    return [cyclesIn(core).length, layerFaultsIn(core).length];
  };
  assert.deepEqual(countFaults("objects/a.ts", HEAP_TYPE), [0, 0]);
  assert.deepEqual(countFaults("lifetime/a.ts", HEAP_TYPE), [1, 1]);
  assert.deepEqual(countFaults("objects/a.ts", HEAP_TYPE.replace("type ", "")), [1, 1]);
  assert.deepEqual(countFaults("objects/a.ts", HEAP_TYPE.replace("Heap", "Heap, Other")), [1, 1]);
});
