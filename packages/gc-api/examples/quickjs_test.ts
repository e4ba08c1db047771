import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { createGc, profiles } from "@pygc/gc-api";
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSSyncVariant,
} from "quickjs-emscripten-core";
import release from "@jitl/quickjs-wasmfile-release-sync";
import { adopt, defineAsync, evaluate, openContext, Widget } from "./quickjs.ts";

// The package declares its types as CommonJS, which puts the default export one level too deep.
const VARIANT = release as unknown as QuickJSSyncVariant;

/** A module of its own for each test, since an abort ruins it. */
async function setUp(profile: typeof profiles[number] = "3.12") {
  // Emscripten takes `printErr`, though the types leave it out.
  const quiet = newVariant(VARIANT, { emscriptenModule: { printErr() {} } as object });
  const quickjs = await newQuickJSWASMModuleFromVariant(quiet);
  const gc = createGc(profile);
  const errors: unknown[] = [];
  gc.heap.unraisableHook = ({ error }) => void errors.push(error);
  const context = openContext(gc.heap, quickjs);
  const { runtime } = context.value;
  /** A runtime that is freed without an abort had no open handle to an object. */
  const assertClosed = () => assert.deepEqual([errors, runtime.alive], [[], false]);
  return { gc, context, runtime, errors, assertClosed };
}

async function lookUp(key: string): Promise<string> {
  await sleep(0);
  if (key === "missing") throw new Error("no such key");
  return key.toUpperCase();
}

for (const profile of profiles) {
  Deno.test(`handles that die in a cycle go before their context on ${profile}`, async () => {
    const { gc, context, runtime, assertClosed } = await setUp(profile);
    {
      using _ = context;
      using parent = new Widget(context, "(event) => event + '!'");
      using child = new Widget(context, "(event) => ({ event })");
      parent.attach(child);
      using answer = await child.emit("click");
      assert.deepEqual(context.value.dump(answer.value), { event: "click" });
    }
    assert.ok(runtime.alive);
    gc.collect();
    assertClosed();
    assert.equal(gc.heap.size, 0);
  });
}

Deno.test("a handle that is released after its context is still disposed of before it", async () => {
  const { context, runtime, assertClosed } = await setUp();
  const object = evaluate(context, "({})");
  context.decref();
  assert.ok(runtime.alive);
  object.decref();
  assertClosed();
});

Deno.test("exceptions in the guest and in the host leave no handle open", async () => {
  const { gc, context, assertClosed } = await setUp();
  await assert.rejects(async () => {
    using _ = context;
    defineAsync(context, "lookUp", lookUp);
    assert.throws(() => new Widget(context, "(("), { name: "SyntaxError" });
    using parent = new Widget(context, "() => { throw new RangeError('at once') }");
    using child = new Widget(context, "async (key) => { throw new Error(await lookUp(key)) }");
    parent.attach(child);
    await assert.rejects(parent.emit("click"), /at once/);
    await assert.rejects(child.emit("later"), /LATER/);
    await assert.rejects(child.emit("missing"), /no such key/);
    throw new Error("the host gives up");
  }, /the host gives up/);
  gc.collect();
  assertClosed();
  assert.equal(gc.heap.size, 0);
});

Deno.test("a call in flight keeps its context through a collection", async () => {
  const { gc, context, runtime, assertClosed } = await setUp();
  let pending;
  {
    using _ = context;
    defineAsync(context, "lookUp", lookUp);
    using widget = new Widget(context, "async (key) => [await lookUp(key), await lookUp('b')]");
    widget.attach(widget);
    pending = widget.emit("a");
  }
  // The widget and its listener.
  assert.equal(gc.collect(), 2);
  assert.ok(runtime.alive);
  {
    using answer = await pending;
    assert.deepEqual(context.value.dump(answer.value), ["A", "B"]);
  }
  assertClosed();
  assert.equal(gc.heap.size, 0);
});

Deno.test("disposeBoxes() closes the handles that were never released", async () => {
  const { gc, context, assertClosed } = await setUp();
  const forgotten = evaluate(context, "({})");
  adopt(context, context.value.newArray()).hold(forgotten);
  gc.heap.disposeBoxes();
  assertClosed();
  assert.throws(() => forgotten.value, { name: "UseAfterFreeError" });
});

Deno.test("QuickJS does abort over a handle that the heap was not given", async () => {
  const { context, errors, assertClosed } = await setUp();
  context.value.newObject();
  context.decref();
  assert.match(String(errors[0]), /Aborted.*gc_obj_list/);
  assert.throws(assertClosed, assert.AssertionError);
});
