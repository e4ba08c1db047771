// Starts a benchmark's worker on Deno or on Node.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

export const RUNTIMES = { deno: "Deno", node: "Node" } as const;
export type Runtime = keyof typeof RUNTIMES;

export const here = (name: string) => fileURLToPath(new URL(name, import.meta.url));

/** Prepares the worker in `file`, and returns what makes its command line from V8's flags. */
export function workerOn(runtime: Runtime, file: string): (...flags: string[]) => string[] {
  const room = "--max-old-space-size=8192";
  if (runtime === "deno") {
    return (
      ...flags
    ) => [Deno.execPath(), "run", "-A", `--v8-flags=${[room, ...flags]}`, here(file)];
  }
  // Node gets the packages as they are built for npm, and the worker inside the workspace.
  const bundle = here(`../../dist/bench_${file.replace(/ts$/, "js")}`);
  execFileSync("node", [here("../build.mjs")], { stdio: "inherit" });
  buildSync({
    entryPoints: [here(file)],
    outfile: bundle,
    bundle: true,
    packages: "external",
    format: "esm",
    platform: "node",
    target: "node20",
  });
  return (...flags) => ["node", room, ...flags, bundle];
}

/** Runs a command in a fresh process, and parses the JSON that it prints. */
export function outputOf<Output>([command, ...args]: readonly (string | number)[]): Output {
  return JSON.parse(execFileSync(String(command), args.map(String), { encoding: "utf8" }));
}
