/** All that birth and death need of an object, whatever its class. */
export interface Handle {
  readonly typeName: string;
  clear(): void;
}

/** What a handle's class may add. These are protected there, so the type cannot require them. */
export interface Finalizers {
  finalize?(): void;
  legacyFinalize?(): void;
}

/** The method of a box that frees its value. */
export const DISPOSE: unique symbol = Symbol("dispose of the value");

export interface Disposer extends Handle {
  [DISPOSE](): unknown;
}
