import assert from "node:assert/strict";
import { createGc, GcObject, type Heap, TraverseError, type Value } from "./mod.ts";
import { dropCycle, Host, quietGc } from "./testing/fixtures.ts";

function dropSelfCycle<T extends Host>(host: T): T {
  host.hold(host);
  host.decref();
  return host;
}

Deno.test("a cycle through a host and containers is collected, and clear runs once", () => {
  const { gc } = quietGc("3.12");
  const log: string[] = [];
  class Logged extends Host {
    override finalize = () => log.push(`finalize ${this.held.length}`);
    override clear() {
      log.push("clear");
      super.clear();
    }
  }
  {
    using host = new Logged(gc.heap);
    using tuple = gc.heap.tuple([host]);
    host.hold(tuple);
    assert.equal(gc.get_referrers(tuple)[0], host);
  }
  assert.deepEqual([gc.collect(), log, gc.heap.size], [2, ["finalize 1", "clear"], 0]);
});

Deno.test("a type that opts out is counted and cleared, but never seen", () => {
  const { gc } = quietGc("3.12");
  const opaque = new Host(gc.heap, { tracked: false });
  {
    using list = gc.heap.list([opaque]);
    using dict = gc.heap.dict([["key", opaque]]);
    opaque.hold(list);
    assert.deepEqual([gc.is_tracked(opaque), gc.is_tracked(dict)], [false, false]);
    assert.deepEqual([gc.get_referrers(list), gc.get_referents(opaque)], [[], []]);
  }
  opaque.decref();
  assert.deepEqual([gc.collect(), gc.heap.size], [0, 2]);
  opaque.clear();
  assert.equal(gc.heap.size, 0);
});

Deno.test("a host's legacy finalizer makes its cycle uncollectable", () => {
  const { gc } = quietGc("3.12");
  class Old extends Host {
    override legacyFinalize() {}
  }
  const old = dropSelfCycle(new Old(gc.heap));
  assert.deepEqual([gc.collect(), gc.garbage.get(0) === old, old.held.length], [1, true, 1]);
});

Deno.test("a collection does not traverse frozen objects", () => {
  for (const name of ["3.12", "3.13"] as const) {
    const { gc, errors } = quietGc(name);
    const frozen = new Host(gc.heap);
    frozen.traverse = () => assert.fail("traversed");
    gc.freeze();
    gc.heap.list([frozen]);
    for (const generation of [0, 1, 1, 1, 2]) gc.collect(generation);
    assert.deepEqual([errors, gc.get_freeze_count()], [[], 1]);
  }
});

Deno.test("an automatic collection inside a host's constructor does no harm", () => {
  const errors: unknown[] = [];
  const gc = createGc("3.12", { unraisableHook: ({ error }) => errors.push(error) });
  gc.set_threshold(1, 0, 0);
  class Pair extends GcObject {
    readonly #parts: GcObject[];
    constructor(heap: Heap) {
      super(heap);
      this.#parts = [heap.list([this]), heap.list(), heap.list()];
    }
    traverse(visit: (value: Value) => void) {
      this.#parts.forEach(visit);
    }
    clear() {
      for (const part of this.#parts.splice(0)) part.decref();
    }
  }
  for (let i = 0; i < 20; i++) new Pair(gc.heap).decref();
  gc.collect();
  assert.deepEqual([errors, gc.heap.size], [[], 0]);
});

Deno.test("a traverse that throws is reported, and costs only its own cycle", () => {
  const { gc, errors } = quietGc("3.12");
  const host = dropSelfCycle(new Host(gc.heap));
  const cause = new Error("broken");
  host.traverse = () => {
    throw cause;
  };
  dropCycle(gc.heap);
  assert.equal(gc.collect(), 1);
  assert.ok(errors[0] instanceof TraverseError && errors[0].cause === cause);
  assert.match(errors[0].message, /^traverse\(\) of <Host 0x\w+> threw Error: broken/);
  assert.throws(() => gc.heap.verify(), TraverseError);
  host.traverse = Host.prototype.traverse;
  assert.equal(gc.collect(), 1);
});

Deno.test("a traverse that reports what it does not own frees nothing", () => {
  const { gc, errors } = quietGc("3.12");
  using owner = gc.heap.list();
  const victim = gc.heap.list(["precious"]);
  owner.append(victim);
  victim.decref();
  const freed = gc.heap.list();
  const liar = dropSelfCycle(new Host(gc.heap));
  freed.decref();
  for (const lie of [victim, liar, freed, createGc("3.12").heap.list(), {}]) {
    liar.traverse = (visit) => [liar, lie as Value].forEach(visit);
    assert.equal(gc.collect(), 0);
    assert.match(`${errors.pop()}`, /^TraverseError: traverse\(\) of <Host 0x\w+> reported/);
    assert.throws(() => gc.heap.verify(), TraverseError);
  }
  assert.deepEqual([[...victim], errors], [["precious"], []]);
});

Deno.test("a false report that the counts allow is found out by clear", () => {
  const { gc, errors } = quietGc("3.12");
  using victim = gc.heap.list();
  const liar = dropSelfCycle(new Host(gc.heap));
  liar.traverse = (visit) => [liar, victim].forEach(visit);
  gc.collect();
  assert.match(`${errors}`, /^TraverseError: <list 0x\w+> was cleared as garbage/);
  assert.equal(victim.refcount, 1);
  gc.heap.verify();
});

Deno.test("a reference that one traverse takes from an earlier host stays alive", () => {
  const { gc } = quietGc("3.12");
  const early = dropSelfCycle(new Host(gc.heap));
  const moved = gc.heap.list(["precious"]);
  early.hold(moved);
  moved.decref();
  using late = new Host(gc.heap);
  late.traverse = () => {
    if (early.held.length < 2) return;
    moved.incref();
    early.held.pop()!.decref();
  };
  gc.collect();
  assert.deepEqual([...moved], ["precious"]);
});

Deno.test("a typeName that throws does not derail a collection", () => {
  const { gc, errors } = quietGc("3.12");
  class Nameless extends Host {
    override get typeName(): string {
      throw new Error("no name");
    }
    override finalize() {
      throw "from the finalizer";
    }
  }
  dropSelfCycle(new Nameless(gc.heap));
  gc.set_debug(gc.DEBUG_COLLECTABLE);
  assert.deepEqual([gc.collect(), errors, gc.heap.size], [1, ["from the finalizer"], 0]);
});

Deno.test("a long ring of hosts can be collected from inside a finalizer", () => {
  const { gc, errors } = quietGc("3.12");
  const ring = Array.from({ length: 100 }, () => new Host(gc.heap));
  ring.forEach((host, i) => host.hold(ring.at(i - 1)!));
  for (const host of ring) host.decref();
  gc.heap.defineClass("Collects", { finalize: () => gc.collect() }).create().decref();
  assert.deepEqual([errors, gc.heap.size], [[], 0]);
});

Deno.test("what takes the address of a host that a traverse frees is not read as a host", () => {
  const { gc } = quietGc("3.12");
  class Meddler extends Host {
    override traverse() {
      if (victim.refcount === 0) return;
      victim.decref();
      using item = gc.heap.list();
      holder.append(item);
    }
  }
  using holder = gc.heap.list();
  using _meddler = new Meddler(gc.heap);
  using kept = gc.heap.list();
  const victim = new Host(gc.heap);
  victim.hold(kept);
  const address = String(victim).split(" ")[1];
  const faults: unknown[] = [];
  gc.heap.unraisableHook = (fault) => faults.push(fault);
  let reads = 0;
  const listType = Object.getPrototypeOf(holder);
  listType.traverse = () => reads++;
  try {
    assert.equal(gc.collect(), 0);
  } finally {
    delete listType.traverse;
  }
  assert.equal(String(holder.get(0)).split(" ")[1], address);
  assert.deepEqual([reads, faults, kept.refcount], [0, [], 1]);
});
