/** The JS object that stands for a heap object, as far as this folder needs to know it. */
export interface Handle {
  readonly typeName: string;
  clear(): void;
}

/** The optional finalizers. `GcObject` makes them protected, so `Handle` cannot include them. */
export interface Finalizers {
  finalize?(): void;
  legacyFinalize?(): void;
}

/** The method of a box that frees its value. */
export const DISPOSE: unique symbol = Symbol("dispose of the value");

export interface Disposer extends Handle {
  [DISPOSE](): unknown;
}
