// Who may read a file that is made from a snapshot. Keys and command lines may be secrets.

import { stat } from "node:fs/promises";
import type { Snapshot } from "./snapshot.ts";

/** The mode of a file that only its owner can read and write. */
export const PRIVATE = 0o600;
const READABLE_BY_GROUP_AND_OTHERS = 0o044;

const PUBLIC_SNAPSHOTS = new WeakSet<Snapshot>();

/**
 * Remembers whether everyone could read the snapshot's file. One that only a group can read counts
 * as private, since a new file may belong to another group.
 */
export async function noteSource(snapshot: Snapshot, path: string): Promise<void> {
  const file = await stat(path).catch(() => undefined);
  const readers = file?.isFile() ? file.mode & READABLE_BY_GROUP_AND_OTHERS : 0;
  if (readers === READABLE_BY_GROUP_AND_OTHERS) PUBLIC_SNAPSHOTS.add(snapshot);
}

/**
 * The most that a file made from these snapshots may allow. There is no limit only if all of them
 * came from public files, so a snapshot of a live heap is private.
 */
export function maxModeFor(...sources: (Snapshot | undefined)[]): number | undefined {
  return sources.every((each) => !each || PUBLIC_SNAPSHOTS.has(each)) ? undefined : PRIVATE;
}
