import assert from "node:assert/strict";
import {
  type Dict,
  GcObject,
  Heap,
  type List,
  owned,
  owning,
  type Tuple,
  UseAfterFreeError,
  type Value,
  type Weakref,
} from "../mod.ts";

class Tree<T extends Value> extends owning(GcObject) {
  @owned
  accessor value: T | null = null;
  @owned
  accessor children: List<Tree<T>> | null = null;
}

class Labelled extends Tree<string> {
  @owned
  accessor label: Value = "none";
}

/** It is here to be type-checked: each field is a container of the class that is being declared. */
export class Node extends owning(GcObject, {
  children: null as List<Node> | null,
  byName: null as Dict<string, Node> | null,
  pair: null as Tuple<Node> | null,
  parent: null as Weakref<Node> | null,
}) {}

export class Unstorable extends owning(GcObject) {
  // @ts-expect-error A Date is neither an atom nor a heap object.
  @owned
  accessor when: Date | null = null;
}

Deno.test("an owned accessor takes the new value, releases the old, and goes with its object", () => {
  const heap = new Heap();
  using list = heap.list();
  const tree = new Labelled(heap);
  assert.deepEqual([tree.value, tree.label], [null, "none"]);
  tree.label = list;
  tree.value = "text";
  assert.deepEqual([list.refcount, tree.value, tree.label === list], [2, "text", true]);
  tree.label = 1;
  assert.equal(list.refcount, 1);
  tree.label = list;
  heap.verify();
  tree.decref();
  assert.equal(list.refcount, 1);
  assert.throws(() => tree.label, UseAfterFreeError);
});

Deno.test("subclasses with different fields each have their own, in any order of creation", () => {
  class Sized extends owning(Tree<string>, { size: 0 }) {
    @owned
    accessor unit: Value = "cm";
  }
  const heap = new Heap();
  using sized = new Sized(heap);
  using labelled = new Labelled(heap);
  using plain = new Tree<string>(heap);
  [sized.size, sized.value, labelled.value, plain.value] = [3, "s", "l", "p"];
  assert.deepEqual([sized.size, sized.unit, sized.value], [3, "cm", "s"]);
  assert.deepEqual([labelled.label, labelled.value, plain.value], ["none", "l", "p"]);
});

Deno.test("an accessor on another base, or one that starts as an object, is refused", () => {
  const heap = new Heap();
  using list = heap.list();
  class Bare extends GcObject {
    @owned
    accessor next: Value = null;
    traverse() {}
    clear() {}
  }
  class Eager extends owning(GcObject) {
    @owned
    accessor items: Value = list;
  }
  assert.throws(() => new Bare(heap), /must extend owning\(GcObject\)/);
  assert.throws(() => new Eager(heap), /must start as an atom/);
  assert.equal(list.refcount, 1);
});
