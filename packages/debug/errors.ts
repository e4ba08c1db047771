/** Thrown when a snapshot cannot be read or written, or when a query about it is invalid. */
export class SnapshotError extends Error {
  /** The name of the class. */
  override name = "SnapshotError";
}

/** Thrown by `assertNoLeaks`. The message has the path from a root to each leaked object. */
export class LeakError extends Error {
  /** The name of the class. */
  override name = "LeakError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
