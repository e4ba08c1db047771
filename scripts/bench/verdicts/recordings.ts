// Records the corpus into a folder, and finds those recordings again.

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { NEWEST, PYTHONS } from "../../pythons/python3.ts";
import { debug } from "../../pythons/commands.ts";
import { type NativePython, versionOf } from "../../pythons/native.ts";
import type { Program } from "./corpus.ts";
import { type Machine, MACHINES } from "./outcomes.ts";

export interface Recording {
  readonly program: Program;
  readonly machine: Machine;
  readonly path: string;
}

/** The system's Python is among them, since that is where its package manager installs. */
export function pythonsFor({ python, modules }: Program): NativePython[] {
  const path = "/usr/bin/python3";
  const version = modules.length > 0 && versionOf(path);
  const others = PYTHONS.filter((other) => other.version !== version);
  return [...version ? [{ path, version }] : [], ...others]
    .filter(({ version }) => !python || version.startsWith(`${python}.`))
    .filter(({ path }) =>
      modules.length === 0 || spawnSync(path, ["-c", `import ${modules.join()}`]).status === 0
    );
}

/** A failed run is removed, so that it is never judged. */
export async function record(
  program: Program,
  python: NativePython,
  { folder, machine, run }: { folder: string; machine: Machine; run: number },
): Promise<void> {
  const out = join(folder, `${program.name}-${machine}-${run}-py${python.version}`);
  const { status, stderr } = await debug("run", "--out", out, "--", python.path, program.path);
  if (status === 0) return;
  rmSync(out, { recursive: true, force: true });
  throw new Error(`${basename(out)} exited with ${status}:\n${stderr}`);
}

export function recordingsIn(folder: string, programs: readonly Program[]): Recording[] {
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  return MACHINES.flatMap((machine) =>
    programs.flatMap((program) =>
      names.filter((name) => name.startsWith(`${program.name}-${machine}-`))
        .map((name) => ({ program, machine, path: join(folder, name) }))
    )
  );
}

export function forgetSummaries({ path }: Recording): void {
  for (const file of readdirSync(path, { recursive: true, encoding: "utf8" })) {
    if (basename(file).includes(".summary")) rmSync(join(path, file));
  }
}

/** Keeps each core busy twice over. A spinner also ends if this process is killed. */
export function busyMachine(): AsyncDisposable {
  const args = ["-c", `import os\nwhile os.getppid() == ${Deno.pid}: sum(range(100000))`];
  const spinners = Array.from(
    { length: 2 * navigator.hardwareConcurrency },
    () => new Deno.Command(NEWEST, { args }).spawn(),
  );
  return {
    async [Symbol.asyncDispose]() {
      for (const spinner of spinners) await spinner[Symbol.asyncDispose]();
    },
  };
}
