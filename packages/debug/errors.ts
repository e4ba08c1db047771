/** A file is not a snapshot that this release can read, or a question about one cannot be asked. */
export class SnapshotError extends Error {
  /** The name of the class. */
  override name = "SnapshotError";
}

/** What `assertNoLeaks` throws. Its message has the path to each leak. */
export class LeakError extends Error {
  /** The name of the class. */
  override name = "LeakError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
