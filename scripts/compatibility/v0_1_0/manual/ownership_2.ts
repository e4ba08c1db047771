import assert from "node:assert/strict";
import { createGc, GcObject, type Value } from "@pygc/gc-api";

class Scene extends GcObject {
  readonly #children: GcObject[] = [];

  add(child: GcObject) {
    this.#children.push(child.incref());
  }
  traverse(visit: (value: Value) => void) {
    this.#children.forEach(visit);
  }
  clear() {
    for (const child of this.#children.splice(0)) child.decref();
  }
}

const gc = createGc("3.12");
{
  using scene = new Scene(gc.heap);
  scene.add(scene);
}
assert.equal(gc.collect(), 1);
