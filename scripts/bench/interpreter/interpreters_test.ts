import assert from "node:assert/strict";
import { createGc } from "@pygc/gc-api";
import { bareCounter, type Handles } from "./bare_counter.ts";
import { evaluator } from "./counted.ts";
import { containers, hostTypes } from "./models.ts";
import { evaluatePlain } from "./plain.ts";
import { answer, program } from "./program.ts";

Deno.test("the plain interpreter sums 8 to 27", () => {
  assert.equal(evaluatePlain(program(7)), 350);
  assert.equal(answer(7), 350);
});

Deno.test("the bare counter agrees, and frees all but its definitions' cycles", () => {
  const handles: Handles = [];
  assert.equal(evaluator(bareCounter(handles))(program(7)), 350);
  assert.equal(handles.filter((handle) => handle !== null).length, 8);
});

for (
  const [name, on] of Object.entries({
    "host types": ({ heap }: ReturnType<typeof createGc>) => evaluator(hostTypes(heap)),
    "containers": ({ heap }: ReturnType<typeof createGc>) => evaluator(containers(heap)),
  })
) {
  Deno.test(`the interpreter on ${name} agrees, and leaves only its definitions' cycles`, () => {
    const gc = createGc("3.12");
    assert.equal(on(gc)(program(7)), 350);
    gc.heap.verify();
    // A scope and a closure for each of four definitions.
    assert.equal(gc.collect(), 8);
    assert.equal(gc.heap.size, 0);
  });
}
