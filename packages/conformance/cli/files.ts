// Text files as people save them: UTF-8 or UTF-16, with or without a mark, gzipped or not.

import { Buffer } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { InputError, messageOf } from "../input_error.ts";
import { isGzipped, MAX_BYTES, unpacked } from "./compression.ts";
import { replaceFile } from "./replace_file.ts";

const MARK = "\uFEFF";
const CHUNK_BYTES = 2 ** 16;

/** How a file is stored, so that it can be written back in the same way. */
export interface Form {
  readonly encoding: "utf-8" | "utf-16le" | "utf-16be";
  readonly hasMark: boolean;
  readonly isGzipped: boolean;
}

export function readText(path: string): string {
  return readSaved(path).text;
}

export function readSaved(path: string): { text: string; form: Form } {
  const stored = readBytes(path);
  const bytes = unpacked(stored, path);
  const encoding = encodingOf(bytes);
  try {
    const text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
    const hasMark = text.startsWith(MARK);
    return {
      text: hasMark ? text.slice(1) : text,
      form: { encoding, hasMark, isGzipped: isGzipped(stored) },
    };
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf("\uFFFD")).split("\n").length;
    throw new InputError(`${path}:${line}: this is not valid ${encoding}. Save the file as UTF-8`);
  }
}

/** By default in UTF-8, and gzipped if the name ends in `.gz`. */
export function writeText(path: string, text: string, form: Form = formFor(path)): void {
  const { encoding, hasMark, isGzipped } = form;
  const bytes = Buffer.from(
    hasMark ? MARK + text : text,
    encoding === "utf-8" ? "utf8" : "utf16le",
  );
  if (encoding === "utf-16be") bytes.swap16();
  replaceFile(path, isGzipped ? gzipSync(bytes) : bytes);
}

function formFor(path: string): Form {
  return { encoding: "utf-8", hasMark: false, isGzipped: /\.gz$/i.test(path) };
}

/** Stops just past the limit, since a pipe does not say how much it has. */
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
    // This is how a pipe ends on Windows.
    if ((error as { code?: string }).code === "EOF") return 0;
    throw error;
  }
}

/** Our formats start with an ASCII character, so a zero byte shows UTF-16 that has no mark. */
function encodingOf([first, second]: Uint8Array): Form["encoding"] {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}
