// The errors for breaking the rules of ownership.

import { ForeignObjectError, OverReleaseError, UseAfterFreeError } from "../../lifetime/errors.ts";

export function notAValue(value: object): Error {
  return new TypeError(
    `a JS ${Array.isArray(value) ? "array" : typeof value} is not a heap value. ` +
      "Use a primitive or a heap container, or wrap it with heap.box()",
  );
}

export function useAfterFree(label: string): Error {
  return new UseAfterFreeError(
    `${label} was used after it had been freed. ` +
      "What is read or listed is borrowed: call incref() to keep it",
  );
}

export function foreign(label: string): Error {
  return new ForeignObjectError(
    `${label} belongs to another heap. Heaps share nothing: make the object on this one`,
  );
}

export function overRelease(label: string, isAlive: boolean): Error {
  const why = isAlive ? "the program owns none of its references" : "it is already freed";
  return new OverReleaseError(
    `${label} was released once too often: ${why}. ` +
      "Release only what you made or called incref() on, with decref() or `using` but not both",
  );
}
