/** Python's `OverflowError`: an integer does not fit the C type that CPython keeps it in. */
export class OverflowError extends Error {
  /** The name of the class. */
  override name = "OverflowError";
}

/** Python's `ImportError`: this build has no `gc` module. */
export class ImportError extends Error {
  /** The name of the class. */
  override name = "ImportError";
}

/** Python's `ResourceWarning`: `gc.garbage` was not empty at shutdown. */
export class ResourceWarning extends Error {
  /** The name of the class. */
  override name = "ResourceWarning";
}
