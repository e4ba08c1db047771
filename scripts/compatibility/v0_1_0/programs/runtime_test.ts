import assert from "node:assert/strict";
import { createGc, type List, type Weakref } from "@pygc/gc-api";
import { globalScope } from "./runtime.ts";

Deno.test("an object that a dead scope and its closure hold is finalized by the guest's collect()", () => {
  const gc = createGc("3.12");
  const printed: unknown[] = [];
  {
    using globals = globalScope(gc);
    // def work():
    //     def goodbye(self): print(name)
    //     name = "resource"
    //     resource = object(goodbye)
    //     return weakref(resource)
    globals.define("work", (scope) => {
      scope.define("goodbye", (inner) => void printed.push(inner.lookUp("name")));
      scope.assign("name", "resource");
      scope.assign("resource", scope.call("object", scope.lookUp("goodbye")));
      return scope.call("weakref", scope.lookUp("resource"));
    });
    using weakref = globals.call("work") as Weakref;
    {
      using objects = globals.call("get_objects") as List;
      assert.ok([...objects].includes(weakref.deref()));
    }
    assert.deepEqual(printed, []);
    // The scope, its variables, the closure and the object.
    assert.equal(globals.call("collect"), 4);
    assert.deepEqual([printed, weakref.deref()], [["resource"], undefined]);
    gc.heap.verify();
  }
  gc.collect();
  assert.equal(gc.heap.size, 0);
});
