import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import { messageOf, SnapshotError } from "../errors.ts";
import { foreign } from "./checks.ts";
import { Decoder, encode, LIMITS } from "./format.ts";
import { maxModeFor, noteSource } from "./privacy.ts";
import { textOf } from "./reading.ts";
import { redactGraph } from "./redaction.ts";
import { graphOf, type Snapshot, snapshotOf } from "./snapshot.ts";
import { writeChunks } from "./writing.ts";

const MAX_HEADER_LENGTH = 2 ** 16;

/** How to read a snapshot. */
export interface ReadOptions {
  /** Called now and then with the share of the file that has been read, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

export interface RedactOptions {
  /** Whether to leave out all text that comes from the program's data and arguments. */
  readonly redact?: boolean;
}

/**
 * Reads a snapshot file, gzipped or not. One that is truncated, foreign, newer or too large is a
 * `SnapshotError`.
 */
export function readSnapshot(path: string, { onProgress }: ReadOptions = {}): Promise<Snapshot> {
  return loadSnapshot(path, { onProgress });
}

/** `readSnapshot`, with the option that only the command line offers. */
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
      if (!decoder.hasHeader && pending.length > MAX_HEADER_LENGTH) throw foreign();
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
 * Writes a snapshot file, gzipped if its name ends in `.gz`. If that fails, an earlier file of the
 * same name stays whole. Only its owner can read it, unless the snapshot was read from a file that
 * everyone can.
 */
export function writeSnapshot(snapshot: Snapshot, path: string): Promise<void> {
  const lines = encode(graphOf(snapshot));
  const isGzipped = path.endsWith(".gz");
  return writeChunks(
    path,
    isGzipped ? pipeline(Readable.from(lines), createGzip(), () => {}) : lines,
    maxModeFor(snapshot),
  );
}
