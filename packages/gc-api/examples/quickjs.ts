// QuickJS values in a host's cyclic graph. QuickJS aborts if a runtime is freed before a handle, so
// each handle holds its context, and each context its runtime. Every function borrows its arguments
// and returns a reference that its caller owns.

import { type Box, GcObject, type Heap, owning } from "@pygc/gc-api";
import type {
  QuickJSContext,
  QuickJSDeferredPromise,
  QuickJSHandle,
  QuickJSWASMModule,
} from "quickjs-emscripten-core";

export type Context = Box<QuickJSContext>;
export type Handle = Box<QuickJSHandle>;

const dispose = (native: { dispose(): void }) => native.dispose();

export function openContext(heap: Heap, quickjs: QuickJSWASMModule): Context {
  using runtime = heap.box(quickjs.newRuntime(), { dispose });
  return heap.box(runtime.value.newContext(), { dispose }).hold(runtime);
}

/** Takes over the duty to dispose of the handle. */
export function adopt(context: Context, handle: QuickJSHandle): Handle {
  return context.heap.box(handle, { dispose }).hold(context);
}

/** What the guest throws is thrown here, as a host error that holds no handle. */
export function evaluate(context: Context, source: string): Handle {
  return adopt(context, context.value.evalCode(source).unwrap());
}

/** Gives the guest a global function that takes a string and returns a promise of one. */
export function defineAsync(
  context: Context,
  name: string,
  work: (argument: string) => Promise<string>,
): void {
  const vm = context.value;
  async function answer(argument: string, deferred: Box<QuickJSDeferredPromise>) {
    using kept = deferred.incref();
    try {
      using result = adopt(context, vm.newString(await work(argument)));
      kept.value.resolve(result.value);
    } catch (error) {
      using reason = adopt(context, vm.newError(error as Error));
      kept.value.reject(reason.value);
    }
    vm.runtime.executePendingJobs().unwrap();
  }
  const start = (argument: QuickJSHandle) => {
    using deferred = context.heap.box(vm.newPromise(), { dispose }).hold(context);
    answer(vm.getString(argument), deferred);
    return deferred.value.handle.dup(); // QuickJS disposes of what a function returns
  };
  using guestFunction = adopt(context, vm.newFunction(name, start));
  vm.setProp(vm.global, name, guestFunction.value);
}

/** A host object with a listener written in the guest. A parent and its child are a cycle. */
export class Widget extends owning(GcObject, {
  context: null as Context | null,
  listener: null as Handle | null,
  parent: null as Widget | null,
  child: null as Widget | null,
}) {
  constructor(context: Context, source: string) {
    // Evaluated first: if this throws, there is no widget to release.
    using listener = evaluate(context, source);
    super(context.heap);
    this.context = context;
    this.listener = listener;
  }

  attach(child: Widget): void {
    this.child = child;
    child.parent = this;
  }

  /** Calls the listener, which may be async. The widget may be released before it answers. */
  async emit(event: string): Promise<Handle> {
    using context = this.context!.incref();
    const vm = context.value;
    using argument = adopt(context, vm.newString(event));
    const called = vm.callFunction(this.listener!.value, vm.undefined, argument.value);
    using returned = adopt(context, called.unwrap());
    const settled = vm.resolvePromise(returned.value);
    vm.runtime.executePendingJobs().unwrap();
    return adopt(context, vm.unwrapResult(await settled));
  }
}
