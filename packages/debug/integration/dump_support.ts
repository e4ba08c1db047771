// What the checks of `pygc-debug dump` share.

import { readSnapshot, why } from "@pygc/debug";
import { script } from "../../../scripts/pythons/commands.ts";

export function dumpOf(out: string, command: string[]): string[] {
  return script("packages/debug/main.ts", "dump", "--out", out, "--", ...command);
}

export async function holderOf(out: string, type: string): Promise<string | undefined> {
  return why(await readSnapshot(out), { type }).holders[0]?.path;
}
