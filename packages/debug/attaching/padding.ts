// Finds unused executable memory: the padding between the end of a code segment and its page's end.

import { Buffer } from "node:buffer";
import { closeSync, openSync, readlinkSync, readSync } from "node:fs";
import { textOf } from "../recording/processes.ts";

const PAGE = 4096;
const ELF_64_LITTLE_ENDIAN = "\x7fELF\x02\x01";
const EM_X86_64 = 62;
const PT_LOAD = 1;
const PF_X = 1;
const NEVER_UNLOADED = /\/(libpython[\d.]+\w*|libc|libm|ld-[\w-]+)(-[\d.]+)?\.so[^/]*$/;

export interface Span {
  readonly start: number;
  readonly size: number;
}

/** Returns the largest padding, or undefined if the process has none or is not x86-64. */
export function paddingOf(pid: number): Span | undefined {
  const executable = readlinkSync(`/proc/${pid}/exe`);
  const mappings = [
    ...textOf(`/proc/${pid}/maps`).matchAll(/^(\w+)-(\w+) (\S+) (\w+) \S+ \d+ +(\/.*)$/gm),
  ].map(([, start, end, access, offset, path]) => ({
    start: parseInt(start!, 16),
    end: parseInt(end!, 16),
    isCode: access === "r-xp",
    isFirst: parseInt(offset!, 16) === 0,
    path: path!,
  })).filter(({ path }) => path === executable || NEVER_UNLOADED.test(path));
  // Read the ELF headers from memory, since the files on disk may have been upgraded.
  const memory = openSync(`/proc/${pid}/mem`, "r");
  try {
    return mappings.filter(({ isFirst }) => isFirst).flatMap(({ start }) => {
      const header = Buffer.alloc(PAGE);
      readSync(memory, header, 0, PAGE, start);
      return paddingsIn(header, start);
    }).filter(({ start, size }) =>
      mappings.some(({ isCode, end }) => isCode && end === start + size)
    ).sort((a, b) => b.size - a.size)[0];
  } finally {
    closeSync(memory);
  }
}

/** `header` is the first page of an ELF file, which is loaded at `base`. */
function paddingsIn(header: Buffer, base: number): Span[] {
  if (header.toString("latin1", 0, 6) !== ELF_64_LITTLE_ENDIAN) return [];
  const word = (at: number) => Number(header.readBigUInt64LE(at));
  const [table, entrySize, count] = [word(32), header.readUInt16LE(54), header.readUInt16LE(56)];
  if (header.readUInt16LE(18) !== EM_X86_64 || table + entrySize * count > PAGE) return [];
  const segments = Array.from({ length: count }, (_, i) => table + i * entrySize)
    .filter((at) => header.readUInt32LE(at) === PT_LOAD)
    .map((at) => ({
      flags: header.readUInt32LE(at + 4),
      from: word(at + 16),
      size: word(at + 40),
    }));
  return segments.filter(({ flags }) => flags & PF_X).map(({ from, size }) => {
    const start = base - segments[0]!.from + from + size;
    return { start, size: (PAGE - start % PAGE) % PAGE };
  });
}
