// Streams a file's text, detecting gzip and the encoding from its first bytes.

import { Buffer, isAscii } from "node:buffer";
import { open } from "node:fs/promises";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { messageOf, SnapshotError } from "../errors.ts";

const CHUNK_BYTES = 2 ** 20;
const SNIFF_BYTES = 512;
/** Guards against a gzip bomb of whitespace, which would otherwise parse as valid. */
const MAX_BLANK_MEGABYTES = 4;

/** The magic numbers of compressed and archive formats, in hexadecimal. */
const SIGNATURES = {
  gzip: /^1f8b/,
  zip: /^504b0[357]0[468]/,
  zstd: /^(28b52ffd|5.2a4d18)/,
  xz: /^fd377a585a00/,
  bzip2: /^425a683[1-9](314159|177245)/,
  "7z": /^377abcaf271c/,
  lz4: /^04224d18/,
  tar: /^.{514}7573746172(00|202000)/,
};

interface TextOptions {
  /** The limit on the file's size, before and after inflation. It must be a whole number of MB. */
  readonly maxBytes: number;
  readonly onProgress?: (fraction: number) => void;
}

/** Yields the text in chunks. Throws a `SnapshotError` if it is too large or cannot be decoded. */
export async function* textOf(path: string, options: TextOptions): AsyncIterable<string> {
  let decode: ((bytes: Uint8Array) => string) | undefined;
  let size = 0;
  let blanks = 0;
  for await (const bytes of coalesceStart(inflated(coalesceStart(bytesOf(path, options))))) {
    if ((size += bytes.length) > options.maxBytes) throw tooLarge(options.maxBytes);
    if (!decode) refuseArchive(bytes);
    const text = (decode ??= decoderFor(encodingOf(bytes)))(bytes);
    // Counting only the whitespace at the ends of each chunk is cheap, and finds any long run.
    if ((blanks += text.length - text.trim().length) > MAX_BLANK_MEGABYTES * 2 ** 20) {
      throw new SnapshotError(
        `the file is damaged: it has more than ${MAX_BLANK_MEGABYTES} MB of blank lines or spaces`,
      );
    }
    yield text;
  }
}

/** Returns a decoder for a file's successive chunks, with a fast path for ASCII. */
function decoderFor(encoding: string): (bytes: Uint8Array) => string {
  const decoder = new TextDecoder(encoding, { fatal: true });
  let wasAscii = false;
  return (bytes) => {
    // After a chunk that is not ASCII, the decoder may hold part of a character.
    const canSkipDecoder = wasAscii;
    wasAscii = encoding === "utf-8" && isAscii(bytes);
    if (canSkipDecoder && wasAscii) {
      return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
    }
    try {
      return decoder.decode(bytes, { stream: true });
    } catch {
      throw new SnapshotError(
        `this is not valid ${encoding}. If it is a file of pygc's, save it as UTF-8`,
      );
    }
  };
}

/** Detects UTF-16, which PowerShell's `>` writes, by its BOM or by a zero byte beside ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff || (first !== 0 && second === 0)) return "utf-16le";
  return first === 0xfe || first === 0 ? "utf-16be" : "utf-8";
}

function archiveFormatOf(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.subarray(0, SNIFF_BYTES)).toString("hex");
  return Object.entries(SIGNATURES).find(([, signature]) => signature.test(start))?.[0];
}

function refuseArchive(start: Uint8Array): void {
  const format = archiveFormatOf(start);
  if (format === undefined) return;
  throw new SnapshotError(
    `it is packed with ${format === "gzip" ? "gzip twice" : format}. ` +
      "Unpack it: only a plain or a gzipped file can be read",
  );
}

/**
 * Merges the first chunks until they are long enough to identify, since a pipe may give few bytes.
 */
async function* coalesceStart(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let start: Uint8Array | undefined = new Uint8Array();
  for await (const chunk of chunks) {
    if (!start) yield chunk;
    else if ((start = Buffer.concat([start, chunk])).length >= SNIFF_BYTES) {
      yield start;
      start = undefined;
    }
  }
  if (start?.length) yield start;
}

async function* inflated(chunks: AsyncGenerator<Uint8Array>): AsyncIterable<Uint8Array> {
  try {
    const { value: first, done } = await chunks.next();
    if (done) return;
    const all = async function* () {
      yield first;
      yield* chunks;
    }();
    if (archiveFormatOf(first) !== "gzip") return yield* all;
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
  { maxBytes, onProgress }: TextOptions,
): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    if (size > maxBytes) throw tooLarge(maxBytes);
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

function tooLarge(maxBytes: number): SnapshotError {
  const limit = maxBytes < 2 ** 30 ? `${maxBytes / 2 ** 20} MB` : `${maxBytes / 2 ** 30} GB`;
  return new SnapshotError(`the file is too large: the limit is ${limit}`);
}
