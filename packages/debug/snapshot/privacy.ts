// Chooses the permissions of files derived from a snapshot, whose dict keys may be secrets.

import { stat } from "node:fs/promises";
import type { Snapshot } from "./snapshot.ts";

/** The mode of a file that only its owner can read and write. */
export const PRIVATE = 0o600;
const READABLE_BY_GROUP_AND_OTHERS = 0o044;

const PUBLIC_SNAPSHOTS = new WeakSet<Snapshot>();

/**
 * Records whether the snapshot's file was world-readable. A file that only its group can read
 * counts as private, since a derived file may belong to a different group.
 */
export async function noteSource(snapshot: Snapshot, path: string): Promise<void> {
  const file = await stat(path).catch(() => undefined);
  const readers = file?.isFile() ? file.mode & READABLE_BY_GROUP_AND_OTHERS : 0;
  if (readers === READABLE_BY_GROUP_AND_OTHERS) PUBLIC_SNAPSHOTS.add(snapshot);
}

/**
 * Returns the most permissive mode for a file derived from these snapshots. The result is
 * `undefined`, for no limit, only if all of them came from world-readable files.
 */
export function maxModeFor(...sources: (Snapshot | undefined)[]): number | undefined {
  return sources.every((each) => !each || PUBLIC_SNAPSHOTS.has(each)) ? undefined : PRIVATE;
}
