import { SnapshotError } from "../errors.ts";

export const MAX_INT = 2 ** 31 - 1;

/** The value, if it is a whole number from 0 to `most`. */
export function field(value: unknown, most: number, name: string): number {
  if (Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most) {
    return value as number;
  }
  throw damaged(
    `one ${name} is ${typeof value === "number" ? `out of range (${value})` : "not a number"}`,
  );
}

export function damaged(how: string): SnapshotError {
  return new SnapshotError(`the snapshot is damaged: ${how}`);
}

export function foreign(): SnapshotError {
  return new SnapshotError(
    'this is not a pygc snapshot. Make one with "pygc-debug dump" or writeSnapshot()',
  );
}
