import assert from "node:assert/strict";
import { createGc } from "@pygc/gc-api";
import { type Expression, run, type Statement } from "./runtime.ts";

const atom = (value: string | number | null): Expression => ["atom", value];
const name = (id: string): Expression => ["name", id];
const call = (id: string, ...args: Expression[]): Expression => ["call", name(id), ...args];
const print = (value: Expression): Statement => ["evaluate", call("print", value)];

/** What the program prints. Afterwards the heap must be sound, and hold only garbage. */
function outputOf(program: Statement[]) {
  const gc = createGc("3.12");
  const printed: unknown[] = [];
  run(gc, program, (value) => printed.push(value));
  const output = [...printed];
  gc.heap.verify();
  gc.collect();
  assert.equal(gc.heap.size, 0);
  return output;
}

Deno.test("an object that a dead frame and its closure hold is finalized by the guest's collect()", () => {
  const work: Statement[] = [
    ["def", "goodbye", ["self"], [print(name("label"))]],
    ["assign", ["label", "resource"], [atom("finalized"), call("object", name("goodbye"))]],
    ["return", call("weakref", name("resource"))],
  ];
  const output = outputOf([
    ["def", "work", [], work],
    ["assign", ["ref"], [call("work")]],
    print(atom("returned")),
    print(call("collect")),
    print(call("deref", name("ref"))),
  ]);
  // The four are the frame, its variables, the closure and the object.
  assert.deepEqual(output, ["returned", "finalized", 4, null]);
});

Deno.test("a swap frees neither object, and the last release finalizes at once", () => {
  const output = outputOf([
    ["def", "first", ["self"], [print(atom("first"))]],
    ["def", "second", ["self"], [print(atom("second"))]],
    ["assign", ["a", "b"], [call("object", name("first")), call("object", name("second"))]],
    ["assign", ["a", "b"], [name("b"), name("a")]],
    print(atom("swapped")),
    ["assign", ["a"], [atom(null)]],
    print(atom("end")),
  ]);
  assert.deepEqual(output, ["swapped", "second", "end"]);
});

Deno.test("a dict finds a key by an equal tuple, and tells 1 from '1'", () => {
  const key = (x: number | string): Expression => ["tuple", atom(x), ["tuple", atom(2)]];
  const output = outputOf([
    ["assign", ["grid"], [call("dict")]],
    ["setItem", name("grid"), key(1), atom("old")],
    ["setItem", name("grid"), key("1"), atom("text")],
    ["setItem", name("grid"), key(1), atom("new")],
    print(["item", name("grid"), key(1)]),
    print(["item", name("grid"), key("1")]),
  ]);
  assert.deepEqual(output, ["new", "text"]);
});
