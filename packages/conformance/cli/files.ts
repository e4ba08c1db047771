import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import process from "node:process";
import { InputError, messageOf } from "../input_error.ts";

const MAX_MEGABYTES = 64;

/** Reads a file that a person may have saved: UTF-8 or UTF-16, with or without a byte-order mark. */
export function readText(path: string): string {
  const bytes = readBytes(path);
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf("\uFFFD")).split("\n").length;
    throw new InputError(`${path}:${line}: this is not valid ${encoding}. Save the file as UTF-8`);
  }
}

/** Replaces a file in one step, so that a failure leaves the earlier one whole. */
export function writeText(path: string, text: string): void {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) {
      return writeFileSync(path, text);
    }
    try {
      writeFileSync(draft, text);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${messageOf(error)}`);
  }
}

function readBytes(path: string): Uint8Array {
  try {
    if (path === "-") return readFileSync(0);
    if (statSync(path).size <= MAX_MEGABYTES * 2 ** 20) return readFileSync(path);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${messageOf(error)}`);
  }
  throw new InputError(`${path} is over the limit of ${MAX_MEGABYTES} MB. Split it`);
}

/** Our formats start with an ASCII character, so a zero byte shows UTF-16 that has no mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}
