/** The base of the errors that report a broken ownership rule. The heap stays sound after each. */
export class HeapError extends Error {
  /** The name of the class. */
  override name = "HeapError";
}

/** An object was used after its last reference had gone. */
export class UseAfterFreeError extends HeapError {
  /** The name of the class. */
  override name = "UseAfterFreeError";
}

/** `decref()` or `using` released a reference that the program does not own. */
export class OverReleaseError extends HeapError {
  /** The name of the class. */
  override name = "OverReleaseError";
}

/** An object was given to a heap that did not make it. */
export class ForeignObjectError extends HeapError {
  /** The name of the class. */
  override name = "ForeignObjectError";
}

/** A host type's `traverse` threw, or reported a reference that the object does not own. */
export class TraverseError extends HeapError {
  /** The name of the class. */
  override name = "TraverseError";
}
