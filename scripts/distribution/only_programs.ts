import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";

/** The start of a command line whose PATH has these programs and no other. */
export function withOnly(folder: string, programs: readonly string[]): [string, ...string[]] {
  const path = join(folder, "only-programs");
  mkdirSync(path);
  for (const program of programs) {
    const found = execFileSync("sh", ["-c", 'command -v "$0"', program], { encoding: "utf8" });
    symlinkSync(found.trimEnd(), join(path, basename(program)));
  }
  return ["env", `PATH=${path}`];
}
