import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import { messageOf, SnapshotError } from "../errors.ts";
import { notASnapshot } from "./checks.ts";
import { Decoder, encode, LIMITS } from "./format.ts";
import { maxModeFor, noteSource } from "./privacy.ts";
import { textOf } from "./reading.ts";
import { redactGraph } from "./redaction.ts";
import { graphOf, type Snapshot, snapshotOf } from "./snapshot.ts";
import { writeChunks } from "./writing.ts";

const MAX_HEADER_LENGTH = 2 ** 16;

/** Options for {@linkcode readSnapshot}. */
export interface ReadOptions {
  /** Called periodically with the fraction of the file that has been read, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

export interface RedactOptions {
  /** Whether to leave out all text that comes from the program's data and arguments. */
  readonly redact?: boolean;
}

/**
 * Reads a snapshot file, which may be gzipped.
 *
 * @param path A file from `pygc-debug`, `pygc_dump.dump()` or {@linkcode writeSnapshot}.
 * @param options A progress callback.
 * @returns The snapshot.
 * @throws {SnapshotError} If the file is unreadable, damaged, too large, of a newer version or not
 * a snapshot.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { readSnapshot, takeSnapshot, writeSnapshot } from "@pygc/debug";
 * import { createGc } from "@pygc/gc-api";
 *
 * const path = await Deno.makeTempFile();
 * await writeSnapshot(takeSnapshot(createGc("3.12")), path);
 * assert.equal((await readSnapshot(path)).source, "pygc 3.12");
 * await Deno.remove(path);
 * ```
 */
export function readSnapshot(path: string, { onProgress }: ReadOptions = {}): Promise<Snapshot> {
  return loadSnapshot(path, { onProgress });
}

/** Implements `readSnapshot`, and adds `redact`, which only the command line offers. */
export async function loadSnapshot(
  path: string,
  { onProgress, redact }: ReadOptions & RedactOptions,
): Promise<Snapshot> {
  const decoder = new Decoder();
  let line = 0;
  try {
    let pending = "";
    for await (const text of textOf(path, { maxBytes: LIMITS.bytes, onProgress })) {
      const lines = text.split(text.includes("\r") ? /\r\n?|\n/ : "\n");
      lines[0] = pending + lines[0];
      pending = lines.pop()!;
      for (const each of lines) {
        line++;
        decoder.addLine(each);
      }
      if (!decoder.hasHeader && pending.length > MAX_HEADER_LENGTH) throw notASnapshot();
      if (pending.length > LIMITS.lineLength) throw new SnapshotError("a line is too long");
    }
    line++;
    decoder.addLine(pending);
    line = 0;
    const graph = decoder.finish();
    if (redact) redactGraph(graph);
    const snapshot = snapshotOf(graph);
    await noteSource(snapshot, path);
    return snapshot;
  } catch (cause) {
    const place = cause instanceof SnapshotError
      ? `${path}${line > 1 ? `:${line}` : ""}`
      : `cannot read ${path}`;
    throw new SnapshotError(`${place}: ${messageOf(cause)}`, { cause });
  }
}

/**
 * Writes a snapshot file atomically, so a failure leaves any earlier file intact. Only the file's
 * owner can read it, unless the snapshot came from a world-readable file.
 *
 * @param snapshot The snapshot to save.
 * @param path The file to create or replace. It is gzipped if the name ends in `.gz`.
 * @returns A promise that resolves when the file is complete.
 * @throws {SnapshotError} If the file cannot be written.
 *
 * @example
 * ```ts
 * import { takeSnapshot, writeSnapshot } from "@pygc/debug";
 * import { createGc } from "@pygc/gc-api";
 *
 * const path = await Deno.makeTempFile({ suffix: ".pygc.gz" });
 * await writeSnapshot(takeSnapshot(createGc("3.12")), path);
 * await Deno.remove(path);
 * ```
 */
export function writeSnapshot(snapshot: Snapshot, path: string): Promise<void> {
  const lines = encode(graphOf(snapshot));
  const isGzipped = path.endsWith(".gz");
  const chunks = isGzipped ? pipeline(Readable.from(lines), createGzip(), () => {}) : lines;
  return writeChunks(path, chunks, maxModeFor(snapshot));
}
