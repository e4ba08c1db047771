import assert from "node:assert/strict";
import { createGc, decref, GcObject, type Heap, owning, type Value } from "@pygc/gc-api";
import { assertNoLeaks, takeSnapshot, why } from "./mod.ts";

function leakMessage(action: (heap: Heap) => void): string {
  const gc = createGc("3.12", { unraisableHook() {} });
  try {
    assertNoLeaks(gc, () => action(gc.heap));
  } catch (error) {
    return (error as Error).message;
  }
  assert.fail("no leak was found");
}

/** Defines a host with a public and a private field. Each method handles only the fields listed. */
function hostType(traversed: string[], cleared: string[]) {
  return class Holder extends GcObject {
    open: GcObject | null = null;
    #hidden: GcObject | null = null;
    hide(object: GcObject) {
      this.#hidden = object.incref();
    }
    traverse(visit: (value: Value) => void) {
      if (traversed.includes("open")) visit(this.open);
      if (traversed.includes("hidden")) visit(this.#hidden);
    }
    clear() {
      const held = { open: this.open, hidden: this.#hidden };
      this.open = this.#hidden = null;
      for (const name of cleared) decref(held[name as "open"]);
    }
  };
}

const BOTH = ["open", "hidden"];

function leak(traversed: string[], cleared: string[], field: string, isCycle: boolean): string {
  return leakMessage((heap) => {
    using host = new (hostType(traversed, cleared))(heap);
    using list = heap.list(isCycle ? [host] : []);
    if (field === "open") host.open = list.incref();
    else host.hide(list);
  });
}

Deno.test("the leak report names a traverse() that omits a field", () => {
  assert.match(leak([], BOTH, "open", true), /traverse\(\) of Holder leaves out its field 'open'/);
  assert.match(leak([], BOTH, "hidden", true), /private field of Holder .* traverse\(\) leaves/);
});

Deno.test("the leak report names a clear() that omits a field, with or without a cycle", () => {
  for (const isCycle of [false, true]) {
    assert.match(
      leak(BOTH, [], "open", isCycle),
      /clear\(\) of Holder leaves out its field 'open'/,
    );
    assert.match(leak(BOTH, [], "hidden", isCycle), /clear\(\) of Holder leaves out a field/);
  }
  assert.match(leak([], [], "open", false), /traverse\(\) and clear\(\) of Holder leave out/);
});

Deno.test("a forgotten release is not blamed on a correct host type", () => {
  const Holder = hostType(BOTH, BOTH);
  const forgetHost = (heap: Heap) => void new Holder(heap);
  const forgetList = (heap: Heap) => {
    using host = new Holder(heap);
    host.open = heap.list().incref();
  };
  for (const action of [forgetHost, forgetList]) {
    assert.doesNotMatch(leakMessage(action), /traverse|clear/);
  }
});

Deno.test("a snapshot names owned fields", () => {
  class Scope extends owning(GcObject, { parent: null as Value, variables: null as Value }) {}
  const gc = createGc("3.12");
  using scope = new Scope(gc.heap);
  {
    using variables = gc.heap.dict();
    scope.variables = variables;
  }
  const [holder] = why(takeSnapshot(gc, { roots: { scope } }), { type: "dict" }).holders;
  assert.equal(holder?.path, "scope.variables -> dict");
});
