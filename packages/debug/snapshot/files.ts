import { mkdir, open, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import process from "node:process";
import { pipeline, Readable } from "node:stream";
import { createGunzip, createGzip } from "node:zlib";
import { messageOf, SnapshotError } from "../errors.ts";
import { foreign } from "./checks.ts";
import { Decoder, encode, LIMITS } from "./format.ts";
import { graphOf, type Snapshot, snapshotOf } from "./snapshot.ts";

const CHUNK_BYTES = 2 ** 20;
const MAX_HEADER_LENGTH = 2 ** 16;

/** How to read a snapshot. */
export interface ReadOptions {
  /** Called now and then with the share of the file that has been read, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

/** Reads a snapshot file, gzipped or not. One that is truncated, foreign, newer or too large is a `SnapshotError`. */
export async function readSnapshot(
  path: string,
  { onProgress }: ReadOptions = {},
): Promise<Snapshot> {
  const decoder = new Decoder();
  let line = 0;
  try {
    let pending = "";
    for await (const text of textOf(path, onProgress)) {
      const lines = text.split("\n");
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
    return snapshotOf(decoder.finish());
  } catch (cause) {
    const place = cause instanceof SnapshotError
      ? `${path}${line > 1 ? `:${line}` : ""}`
      : `cannot read ${path}`;
    throw new SnapshotError(`${place}: ${messageOf(cause)}`, { cause });
  }
}

/** Writes a snapshot file, gzipped if its name ends in `.gz`. If that fails, an earlier file of the same name stays whole. */
export function writeSnapshot(snapshot: Snapshot, path: string): Promise<void> {
  const lines = encode(graphOf(snapshot));
  const isGzipped = path.endsWith(".gz");
  return writeChunks(
    path,
    isGzipped ? pipeline(Readable.from(lines), createGzip(), () => {}) : lines,
  );
}

export async function writeChunks(
  path: string,
  chunks: Iterable<string> | AsyncIterable<Uint8Array>,
  mode?: number,
): Promise<void> {
  // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
  const isSpecial = await stat(path).then(
    (file) => !file.isFile() && !file.isDirectory(),
    () => false,
  );
  const write = (to: string) => writeFile(to, chunks);
  if (!isSpecial) return replaceFile(path, write, mode);
  await write(path).catch((cause) => Promise.reject(cannotWrite(path, cause)));
}

function cannotWrite(path: string, cause: unknown): SnapshotError {
  return new SnapshotError(`cannot write ${path}: ${messageOf(cause)}`, { cause });
}

/** Has `write` fill a draft beside the file, which takes the file's place only if that succeeds. */
export async function replaceFile<T>(
  path: string,
  write: (draft: string) => Promise<T>,
  mode?: number,
): Promise<T> {
  const draft = `${path}.${process.pid}.draft${path.endsWith(".gz") ? ".gz" : ""}`;
  try {
    await mkdir(dirname(path), { recursive: true });
    // A snapshot may hold secrets, so it stays as private as the file that it replaces.
    await writeFile(draft, "", { mode: (await stat(path).catch(() => undefined))?.mode ?? mode });
    const result = await write(draft);
    await rename(draft, path);
    return result;
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => {});
    throw cause instanceof SnapshotError ? cause : cannotWrite(path, cause);
  }
}

async function* textOf(path: string, onProgress: ReadOptions["onProgress"]): AsyncIterable<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let size = 0;
  for await (const bytes of unzipped(bytesOf(path, onProgress))) {
    if ((size += bytes.length) > LIMITS.bytes) throw tooLarge();
    // PowerShell's `>` turns any text into UTF-16, with a mark.
    decoder ??= new TextDecoder(
      bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8",
    );
    yield decoder.decode(bytes, { stream: true });
  }
}

/** By its first bytes, and not by its name. */
async function* unzipped(chunks: AsyncGenerator<Uint8Array>): AsyncIterable<Uint8Array> {
  try {
    const { value: first, done } = await chunks.next();
    if (done) return;
    const all = async function* () {
      yield first;
      yield* chunks;
    }();
    if (first[0] !== 0x1f || first[1] !== 0x8b) return yield* all;
    yield* pipeline(Readable.from(all), createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  } catch (cause) {
    if (!(cause as { code?: string }).code?.startsWith("Z_")) throw cause;
    throw new SnapshotError(`the gzipped file is truncated or damaged (${messageOf(cause)})`);
  } finally {
    await chunks.return(undefined);
  }
}

async function* bytesOf(
  path: string,
  onProgress: ReadOptions["onProgress"],
): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    if (size > LIMITS.bytes) throw tooLarge();
    for (let done = 0;;) {
      const buffer = new Uint8Array(CHUNK_BYTES);
      const { bytesRead } = await file.read(buffer, 0, CHUNK_BYTES, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
      onProgress?.(Math.min(1, (done += bytesRead) / size));
    }
  } finally {
    await file.close();
  }
}

function tooLarge(): SnapshotError {
  return new SnapshotError("the file is too large: the limit is 4 GB");
}
