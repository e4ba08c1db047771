/** Python's `MemoryError`: the heap is full. Nothing was allocated and the heap stays usable. */
export class MemoryError extends Error {
  /** The name of the class. */
  override name = "MemoryError";
}
