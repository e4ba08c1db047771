// On x86-64 the main thread calls Py_AddPendingCall itself through a trampoline (detour.s), after
// gdb has detached. A call made by gdb crashes the program if gdb dies before it returns, or if gdb
// cannot restore the registers of a newer processor. The detour takes effect in one write of $rip.

import { Buffer } from "node:buffer";
import { statusOf, textOf } from "../recording/processes.ts";
import { paddingOf } from "./padding.ts";

/** The gdb commands to run while attached, and the contents of the file `bytes` that they load. */
export interface Plan {
  readonly bytes: Uint8Array;
  readonly commands: readonly string[];
}

/** gdb expressions for the data words that precede the code in detour.s. */
const WORDS = [
  "$rip",
  "$rip - 2",
  "&Py_IsInitialized",
  "&Py_AddPendingCall",
  "&PyRun_SimpleString",
];
const WORD = 8;
/**
 * The kernel restarts an interrupted system call by moving the instruction pointer back this far.
 */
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

/** Returns undefined on another processor, under a shadow stack, or if the code does not fit. */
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
      // If the thread is still inside an earlier detour, only replace the source that it schedules.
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
