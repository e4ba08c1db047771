// On x86-64 the main thread makes the call by itself, once gdb has left. gdb's own calls crash the
// program if gdb dies before they return, or cannot restore the registers of a processor newer than
// itself. Here all that takes effect is one write of the instruction pointer.

import { Buffer } from "node:buffer";
import { statusOf, textOf } from "../recording/processes.ts";
import { paddingOf } from "./padding.ts";

/** gdb's commands between attaching and detaching, and the file `bytes` that they load. */
export interface Plan {
  readonly bytes: Uint8Array;
  readonly commands: readonly string[];
}

/** The words that detour.s has before its code, as gdb computes them. */
const WORDS = [
  "$rip",
  "$rip - 2",
  "&Py_IsInitialized",
  "&Py_AddPendingCall",
  "&PyRun_SimpleString",
];
const WORD = 8;
/** To restart an interrupted system call, the kernel steps back this far from the entry. */
const RESTART = 2;
export const CODE_OFFSET = WORDS.length * WORD;
/** The code of detour.s, assembled. detour_check.ts compares the two. */
export const CODE = [
  "eb0d488d642480ff35cbffffffeb0b488d642480ff35c6ffffff9c5051525657",
  "4150415141524153554889e54881ec000c00004883e4c0fc4889e7b9000c0000",
  "31c0f3aab8e700000031d2480fae2424ff1592ffffff85c07414488b3d97ffff",
  "ff488d3524000000ff1582ffffffb8e700000031d2480fae2c24c9415b415a41",
  "5941585f5e5a59589dc28000",
].join("");

/** Nothing on another processor, under a shadow stack, or if there is no room. */
export function detourFor(pid: number, source: string): Plan | undefined {
  const bytes = Buffer.concat([Buffer.from(CODE, "hex"), Buffer.from(`${source}\0`)]);
  const hasShadowStack = statusOf(pid).x86_Thread_features?.includes("shstk");
  if (hasShadowStack || !/\bxsave\b/.test(textOf("/proc/cpuinfo"))) return undefined;
  const padding = paddingOf(pid);
  if (!padding || padding.size < CODE_OFFSET + bytes.length) return undefined;
  const { start, size } = padding, code = start + CODE_OFFSET;
  return {
    bytes,
    commands: [
      // A thread that is still on an earlier detour will schedule the new source.
      `if (long) $rip < ${start} || (long) $rip >= ${start + size}`,
      ...WORDS.map((value, i) => `set {long} ${start + i * WORD} = (long) (${value})`),
      `restore bytes binary ${code}`,
      `set $rip = ${code + RESTART}`,
      "else",
      `restore bytes binary ${code}`,
      "end",
    ],
  };
}
