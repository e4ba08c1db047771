import { SnapshotError } from "../errors.ts";

export const MAX_INT = 2 ** 31 - 1;

/** Returns the value if it is an integer from 0 to `most`, and otherwise throws. */
export function checked(value: unknown, most: number, name: string): number {
  if (Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most) {
    return value as number;
  }
  throw typeof value === "number"
    ? outOfRange(value, name)
    : damaged(`one ${name} is not a number`);
}

/** A faster `checked` for hot loops, where the value is known to be a non-negative integer. */
export function atMost(value: number, most: number, name: string): number {
  if (value > most) throw outOfRange(value, name);
  return value;
}

export function outOfRange(value: number, name: string): SnapshotError {
  return damaged(`one ${name} is out of range (${value})`);
}

export function damaged(how: string): SnapshotError {
  return new SnapshotError(`the snapshot is damaged: ${how}`);
}

export function notASnapshot(): SnapshotError {
  return new SnapshotError(
    'this is not a pygc snapshot. Make one with "pygc-debug dump" or writeSnapshot()',
  );
}
