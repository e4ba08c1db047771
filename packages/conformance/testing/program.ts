import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const DENO: readonly string[] = [Deno.execPath(), "run", "-A"];

export function pathOf(inPackage: string): string {
  return fileURLToPath(new URL(`../${inPackage}`, import.meta.url));
}

/** Runs pygc-conformance to its end. */
export function conformance(
  ...args: string[]
): { status: number | null; stdout: string; stderr: string } {
  return spawnSync(DENO[0]!, [...DENO.slice(1), pathOf("main.ts"), ...args], { encoding: "utf8" });
}
