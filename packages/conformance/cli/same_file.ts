import { type BigIntStats, realpathSync, statSync } from "node:fs";
import { relative } from "node:path";

type Identity = Pick<BigIntStats, "dev" | "ino" | "size" | "mtimeNs">;

/** Also through a link, or in another case where case does not matter. Neither need exist. */
export function isSameFile(first: string, second: string): boolean {
  if (relative(first, second) === "") return true;
  try {
    return haveSameInode(statSync(first, { bigint: true }), statSync(second, { bigint: true })) ??
      relative(realpathSync.native(first), realpathSync.native(second)) === "";
  } catch {
    return false;
  }
}

/** Nothing where the file system has no numbers, and gives 0 or all ones for every file. */
export function haveSameInode(first: Identity, second: Identity): boolean | undefined {
  if ([first, second].some(({ ino }) => [0n, -1n].includes(BigInt.asIntN(64, ino)))) return;
  if (first.dev !== second.dev || first.ino !== second.ino) return false;
  // A runtime may have made a large number from a double, so it needs support.
  return Number.isSafeInteger(Number(first.ino)) ||
    (first.size === second.size && first.mtimeNs === second.mtimeNs);
}
