/** Python's `IndexError`: a list or tuple has no such position. */
export class IndexError extends Error {
  /** The name of the class. */
  override name = "IndexError";
}

/** Python's `AttributeError`: a class has no such slot. */
export class AttributeError extends Error {
  /** The name of the class. */
  override name = "AttributeError";
}

/** Python's `ValueError`: an argument has the right type and a wrong value. */
export class ValueError extends Error {
  /** The name of the class. */
  override name = "ValueError";
}
