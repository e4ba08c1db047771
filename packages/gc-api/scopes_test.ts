import assert from "node:assert/strict";
import { HeapError, type Instance, OverReleaseError, type Own, profiles } from "./mod.ts";
import { dropCycle, Pair, quietGc } from "./testing/fixtures.ts";

function setUp() {
  const { gc, errors } = quietGc("3.12");
  const died: unknown[] = [];
  const Named = gc.heap.defineClass("Named", { finalize: (self) => died.push(self.get("name")) });
  const named = (name: string) => {
    const object = Named.create();
    object.set("name", name);
    return object;
  };
  return { gc, heap: gc.heap, errors, died, named };
}

Deno.test("whatever is read in a scope outlives the reference that it was read from", () => {
  const { gc, heap, died, named } = setUp();
  const Plain = heap.defineClass("Plain");
  // Each stores the object, and gives a way to read it and a way to drop it.
  const holders: Record<string, (own: Own, x: Instance) => [() => unknown, { clear(): void }]> = {
    "list.get": (own, x) => reading(own(heap.list([x])), (list) => list.get(0)),
    "list iteration": (own, x) => reading(own(heap.list([x])), (list) => [...list]),
    "dict.get": (own, x) => reading(own(heap.dict([[1, x]])), (dict) => dict.get(1)),
    "dict.keys": (own, x) => reading(own(heap.dict([[x, 1]])), (dict) => dict.keys()),
    "dict.values": (own, x) => reading(own(heap.dict([[1, x]])), (dict) => dict.values()),
    "dict iteration": (own, x) => reading(own(heap.dict([[1, x]])), (dict) => [...dict]),
    "set iteration": (own, x) => reading(own(heap.set([x])), (set) => [...set]),
    "tuple.get"(own, x) {
      const tuple = heap.tuple([x]);
      const list = own(heap.list([tuple]));
      tuple.decref();
      return [() => tuple.get(0), list];
    },
    "instance.get"(own, x) {
      const instance = own(Plain.create());
      instance.set("a", x);
      return [() => instance.get("a"), instance];
    },
    "owned field"(own, x) {
      const pair = own(new Pair(heap));
      pair.next = x;
      return [() => pair.next, { clear: () => pair.next = null }];
    },
    "weakref.deref": (own, x) => weakly(own, x, own(heap.weakref(x)), (ref) => ref.deref()),
    "weakValueDict.get": (own, x) =>
      weakly(own, x, own(heap.weakValueDict([[1, x]])), (dict) => dict.get(1)),
    "weakKeyDict.keys": (own, x) =>
      weakly(own, x, own(heap.weakKeyDict([[x, 1]])), (dict) => [...dict.keys()]),
    "gc.get_objects": (own, x) => weakly(own, x, gc, () => gc.get_objects()),
    "gc.get_referents": (own, x) => reading(own(heap.list([x])), (list) => gc.get_referents(list)),
  };
  function reading<T extends { clear(): void }>(holder: T, read: (holder: T) => unknown) {
    return [() => read(holder), holder] as [() => unknown, T];
  }
  function weakly<T>(own: Own, x: Instance, source: T, read: (source: T) => unknown) {
    return reading(own(heap.list([x])), () => read(source));
  }

  for (const [name, store] of Object.entries(holders)) {
    heap.scope((own) => {
      const object = named(name);
      const [read, holder] = store(own, object);
      object.decref();
      heap.scope(() => {
        read();
        holder.clear();
        gc.collect();
        heap.verify();
        assert.deepEqual(died, [], name);
      });
      assert.deepEqual(died.splice(0), [name]);
    });
  }
  assert.equal(heap.size, 0);
});

Deno.test("own releases at the end, newest first, also after a throw, and accepts atoms", () => {
  const { heap, died, named } = setUp();
  assert.throws(() =>
    heap.scope((own) => {
      own(named("a"));
      own(named("b"));
      assert.deepEqual([own(1), own("text"), own(null), died], [1, "text", null, []]);
      throw new SyntaxError("from the body");
    }), SyntaxError);
  assert.deepEqual([died, heap.size], [["b", "a"], 0]);
});

Deno.test("an inner scope releases its own, and can hand a reference to the outer one", () => {
  const { heap, died, named } = setUp();
  heap.scope((outer) => {
    const result = heap.scope((inner) => (inner(named("inner")), outer(named("outer"))));
    assert.deepEqual([died, result.get("name")], [["inner"], "outer"]);
  });
  assert.deepEqual(died, ["inner", "outer"]);
});

Deno.test("code that counts for itself works inside a scope, and its mistakes are still errors", () => {
  const { heap, died, named } = setUp();
  using list = heap.list<Instance>();
  heap.scope(() => {
    {
      using temporary = named("temporary");
      list.append(temporary);
    }
    list.pop().decref();
    assert.deepEqual(died, ["temporary"]);
    {
      using kept = named("kept");
      list.append(kept);
    }
    assert.throws(() => list.get(0).decref(), OverReleaseError);
  });
  assert.equal(list.get(0).refcount, 1);
});

Deno.test("own refuses a borrowed reference, and any reference once its scope has ended", () => {
  const { heap, named } = setUp();
  using list = heap.list<Instance>();
  const late = heap.scope((own) => {
    list.append(own(named("item")));
    return own;
  });
  assert.throws(() => heap.scope((own) => own(list.get(0))), OverReleaseError);
  assert.throws(() => late(list), HeapError);
  assert.deepEqual([list.refcount, list.get(0).refcount], [1, 1]);
});

Deno.test("a function that outlives its scope is refused with the reason", async () => {
  const { heap, errors } = setUp();
  const reason = /the scope ends when the function returns/;
  assert.throws(() => heap.scope(async () => await assert.fail("it ran")), reason);
  assert.throws(() => heap.scope(function* () {}), reason);
  assert.throws(() => heap.scope((own) => (own(heap.list()), Promise.reject("late"))), reason);
  await new Promise((resolve) => setTimeout(resolve));
  assert.deepEqual([errors, heap.size], [["late"], 0]);
});

for (const profile of profiles.filter((name) => !name.startsWith("2."))) {
  Deno.test(`${profile}: a finalizer that reads during a scope resurrects nothing`, () => {
    const { gc } = quietGc(profile);
    const { heap } = gc;
    const Reader = heap.defineClass("Reader", { slots: ["a"], finalize: (self) => self.get("a") });
    heap.scope(() => {
      const reader = Reader.create();
      heap.scope((own) => reader.set("a", own(heap.list())));
      dropCycle(heap, reader);
      reader.decref();
      gc.collect();
      assert.equal(heap.size, 0);
    });
  });
}
