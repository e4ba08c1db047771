// Files that close asynchronously, in order, even when all that holds them is a dead cycle.

import { type FileHandle, open } from "node:fs/promises";
import type { Box, Heap } from "@pygc/gc-api";

/** A log that keeps its lines in memory until it is disposed of. */
export type Log = Box<string[]>;

export async function openFile(heap: Heap, path: string): Promise<Box<FileHandle>> {
  return heap.box(await open(path, "w"), { dispose: (handle) => handle.close() });
}

/** The log holds the file, so the file stays open until the last line has been written. */
export function logTo(file: Box<FileHandle>): Log {
  return file.heap.box<string[]>([], {
    holds: [file],
    async dispose(lines) {
      for (const line of lines) await file.value.write(`${line}\n`);
    },
  });
}
