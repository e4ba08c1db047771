// Reads and writes text files in UTF-8 or UTF-16, with an optional byte-order mark and gzip.

import { Buffer } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { InputError, messageOf } from "../input_error.ts";
import { decompress, isGzipped, MAX_BYTES } from "./compression.ts";
import { replaceFile } from "./replace_file.ts";

const BOM = "\uFEFF";
const CHUNK_BYTES = 2 ** 16;

/** How a file is stored, so that it can be written back in the same way. */
export interface FileFormat {
  readonly encoding: "utf-8" | "utf-16le" | "utf-16be";
  readonly hasBom: boolean;
  readonly isGzipped: boolean;
}

export function readText(path: string): string {
  return readWithFormat(path).text;
}

export function readWithFormat(path: string): { text: string; format: FileFormat } {
  const stored = readBytes(path);
  const bytes = decompress(stored, path);
  const encoding = encodingOf(bytes);
  try {
    const text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
    const hasBom = text.startsWith(BOM);
    return {
      text: hasBom ? text.slice(1) : text,
      format: { encoding, hasBom, isGzipped: isGzipped(stored) },
    };
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf("\uFFFD")).split("\n").length;
    throw new InputError(`${path}:${line}: this is not valid ${encoding}. Save the file as UTF-8`);
  }
}

/** Writes UTF-8 unless given a format, and gzips it if the name ends in `.gz`. */
export function writeText(path: string, text: string, format?: FileFormat): void {
  const { encoding = "utf-8", hasBom = false, isGzipped = /\.gz$/i.test(path) } = format ?? {};
  const bytes = Buffer.from(
    hasBom ? BOM + text : text,
    encoding === "utf-8" ? "utf8" : "utf16le",
  );
  if (encoding === "utf-16be") bytes.swap16();
  replaceFile(path, isGzipped ? gzipSync(bytes) : bytes);
}

/** Stops reading just past the size limit, because the size of a pipe is not known in advance. */
function readBytes(path: string): Uint8Array {
  let file: number | undefined;
  try {
    if (path !== "-") file = openSync(path, "r");
    const chunks: Uint8Array[] = [];
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (let size = 0, count; size <= MAX_BYTES && (count = readSome(file ?? 0, buffer));) {
      chunks.push(buffer.slice(0, count));
      size += count;
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${messageOf(error)}`);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function readSome(file: number, buffer: Uint8Array): number {
  try {
    return readSync(file, buffer, 0, buffer.length, null);
  } catch (error) {
    // Windows reports the end of a pipe as an error.
    if ((error as { code?: string }).code === "EOF") return 0;
    throw error;
  }
}

/** Our files start with an ASCII character, so a zero byte identifies UTF-16 without a BOM. */
function encodingOf([first, second]: Uint8Array): FileFormat["encoding"] {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}
