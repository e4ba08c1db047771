import { registerNewObject } from "../lifetime/tracking.ts";
import { releaseCell } from "../lifetime/death.ts";
import { outsideScopes } from "../lifetime/scope.ts";
import { EMPTY } from "../storage/atom_table.ts";
import { ATTRIBUTE_DICT } from "../storage/flags.ts";
import { Builtin } from "./internal/builtin.ts";
import { Dict } from "./dict.ts";
import { addressOf, checkAlive, liveRef, ownerOf, type Value } from "./gc_object.ts";
import { type Layout, NO_CELL } from "./internal/class_layout.ts";
import { assign, checkValue, holding, ownedCell, peekAt, valueAt } from "./internal/value.ts";

/** An instance of a class from `heap.defineClass`. It owns a reference to each attribute. */
export class Instance extends Builtin {
  declare private readonly layout: Layout<Instance>;

  /** @internal Instances come from `create()`. */
  constructor(layout: Layout<Instance>) {
    super(layout.state, layout.flags, layout.names.length);
    this.layout = layout;
    registerNewObject(layout.state, this.pygcRef, true);
  }

  /** The name of its class. */
  override get typeName(): string {
    return this.layout.name;
  }

  /** Whether the attribute is set. */
  has(name: string): boolean {
    const { store } = this.pygcState;
    const ref = liveRef(this);
    if (store.hasAny(ref, ATTRIBUTE_DICT)) return attributeDict(this)?.has(name) ?? false;
    const at = this.layout.find(name);
    return at >= 0 && at < store.length(ref) && store.cell(ref, at) !== EMPTY;
  }

  /** The attribute, borrowed, or `undefined` if it is not set. */
  get(name: string): Value {
    const state = this.pygcState;
    const ref = this.pygcRef;
    checkAlive(state, ref, this);
    const at = this.layout.cellOf(name);
    if (state.store.hasAny(ref, ATTRIBUTE_DICT)) return attributeDict(this)?.get(name);
    return at === NO_CELL || at >= state.store.length(ref) ? undefined : valueAt(state, ref, at);
  }

  /** Takes the new value, then releases the old. */
  set(name: string, value: Value): void {
    const { layout, pygcState: state, pygcRef: ref } = this;
    const { store } = state;
    checkAlive(state, ref, this);
    const at = layout.find(name);
    const hasCell = at >>> 0 < store.length(ref) && !store.hasAny(ref, ATTRIBUTE_DICT);
    if (hasCell) assign(state, ref, at, value);
    else setFreeAttribute(this, layout, name, value);
  }

  /** Unsets and releases the attribute. Returns whether it was set. */
  delete(name: string): boolean {
    const state = this.pygcState;
    const ref = liveRef(this);
    const at = this.layout.cellOf(name);
    if (state.store.hasAny(ref, ATTRIBUTE_DICT)) return attributeDict(this)?.delete(name) ?? false;
    if (!this.has(name)) return false;
    releaseCell(state, state.store.swapCell(ref, at, EMPTY));
    return true;
  }

  /** The attributes that are set, borrowed. */
  entries(): [string, Value][] {
    const state = this.pygcState;
    const { store } = state;
    const ref = liveRef(this);
    if (store.hasAny(ref, ATTRIBUTE_DICT)) return attributeDict(this)?.entries() ?? [];
    return this.layout.names.flatMap((name, at): [string, Value][] =>
      at < store.length(ref) && store.cell(ref, at) !== EMPTY
        ? [[name, valueAt(state, ref, at)]]
        : []
    );
  }

  /** Calls the class's finalizer. */
  protected override finalize(): void {
    this.layout.finalize?.(this);
  }

  /** Calls the class's legacy finalizer. */
  protected override legacyFinalize(): void {
    this.layout.legacyFinalize?.(this);
  }
}

/**
 * The instance's own dict. It has none before its first attribute, or after it has been cleared.
 */
function attributeDict(instance: Instance): Dict<string> | undefined {
  const state = ownerOf(instance);
  const ref = addressOf(instance);
  if (!state.store.hasAny(ref, ATTRIBUTE_DICT)) return undefined;
  return peekAt(state, ref, 0) as Dict<string> | undefined;
}

function setFreeAttribute(
  instance: Instance,
  layout: Layout<Instance>,
  name: string,
  value: Value,
): void {
  const { state, store } = layout;
  const ref = addressOf(instance);
  checkValue(state, value);
  const at = store.hasAny(ref, ATTRIBUTE_DICT) ? NO_CELL : layout.claimCell(name);
  if (at === NO_CELL) return setInDict(instance, layout, name, value);
  if (at >= store.length(ref)) store.resize(ref, at + 1);
  assign(state, ref, at, value);
}

function setInDict(instance: Instance, layout: Layout<Instance>, name: string, value: Value): void {
  const existing = attributeDict(instance);
  if (existing) return existing.set(name, value);
  // Making the dict may start a collection, and the caller may only have borrowed these two.
  holding(layout.state, [instance, value], () => {
    const dict = new Dict<string>(layout.heap);
    if (!attributeDict(instance)) moveAttributesInto(dict, instance);
    dict.decref();
    attributeDict(instance)!.set(name, value);
  });
}

function moveAttributesInto(dict: Dict<string>, instance: Instance): void {
  const state = ownerOf(instance);
  const { store } = state;
  const ref = addressOf(instance);
  for (const [name, value] of outsideScopes(state, () => instance.entries())) dict.set(name, value);
  for (let at = 0; at < store.length(ref); at++) releaseCell(state, store.cell(ref, at));
  store.resize(ref, 1);
  store.setCell(ref, 0, ownedCell(state, dict));
  store.setFlags(ref, ATTRIBUTE_DICT);
}
