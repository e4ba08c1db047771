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

/** The words before the code, as gdb computes them. The source follows the code. */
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
const CODE = [
  "eb0d", //                       jmp restart
  "488d642480", //        entry:   lea rsp, [rsp - 128]      past the red zone
  "ff35cbffffff", //               push [word 0]
  "eb0b", //                       jmp save
  "488d642480", //        restart: lea rsp, [rsp - 128]
  "ff35c6ffffff", //               push [word 1]
  "9c5051525657", //      save:    push flags, rax, rcx, rdx, rsi, rdi
  "4150415141524153", //           push r8, r9, r10, r11
  "554889e5", //                   push rbp; mov rbp, rsp
  "4881ec000c0000", //             sub rsp, 3072
  "4883e4c0", //                   and rsp, -64
  "fc4889e7b9000c0000", //         cld; mov rdi, rsp; mov ecx, 3072
  "31c0f3aa", //                   xor eax, eax; rep stosb
  "b8e700000031d2", //             mov eax, 0xe7; xor edx, edx    x87, SSE, AVX and AVX-512
  "480fae2424", //                 xsave64 [rsp]
  "ff1592ffffff", //               call [word 2]
  "85c07414", //                   test eax, eax; jz restore
  "488b3d97ffffff", //             mov rdi, [word 4]
  "488d3524000000", //             lea rsi, [source]
  "ff1582ffffff", //               call [word 3]
  "b8e700000031d2", //    restore: mov eax, 0xe7; xor edx, edx
  "480fae2c24", //                 xrstor64 [rsp]
  "c9415b415a41594158", //         leave; pop r11, r10, r9, r8
  "5f5e5a59589d", //               pop rdi, rsi, rdx, rcx, rax, flags
  "c28000", //                     ret 128
].join("");

/** Nothing on another processor, under a shadow stack, or if there is no room. */
export function detourFor(pid: number, source: string): Plan | undefined {
  const bytes = Buffer.concat([Buffer.from(CODE, "hex"), Buffer.from(`${source}\0`)]);
  const hasShadowStack = statusOf(pid).x86_Thread_features?.includes("shstk");
  if (hasShadowStack || !/\bxsave\b/.test(textOf("/proc/cpuinfo"))) return undefined;
  const padding = paddingOf(pid);
  if (!padding || padding.size < WORDS.length * WORD + bytes.length) return undefined;
  const { start, size } = padding, code = start + WORDS.length * WORD;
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
