import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import process from "node:process";

export interface NativePython {
  readonly path: string;
  /** Such as `3.12.1`. */
  readonly version: string;
}

const IDENTIFY =
  "import platform as p; print(p.python_implementation() + ' ' + p.python_version())";

/** The version of a CPython, or `undefined` if the command does not run one. */
export function versionOf(path: string): string | undefined {
  return /^CPython (\S+)/.exec(spawnSync(path, ["-c", IDENTIFY], { encoding: "utf8" }).stdout ?? "")
    ?.[1];
}

/** The CPythons of pyenv and on the PATH, one of each version, oldest first. */
export function nativePythons(): NativePython[] {
  const pyenv = join(process.env.PYENV_ROOT ?? join(homedir(), ".pyenv"), "versions");
  const names = [
    "python2.7",
    "python3",
    ...Array.from({ length: 8 }, (_, i) => `python3.${8 + i}`),
  ];
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = [
    ...existsSync(pyenv) ? readdirSync(pyenv).map((name) => join(pyenv, name, "bin/python")) : [],
    ...names.flatMap((name) => folders.map((folder) => join(folder, name)).find(existsSync) ?? []),
  ];
  const byVersion = new Map<string, NativePython>();
  for (const path of candidates) {
    const version = versionOf(path);
    if (version && !byVersion.has(version)) byVersion.set(version, { path, version });
  }
  return [...byVersion.values()].sort((a, b) =>
    a.version.localeCompare(b.version, "en", { numeric: true })
  );
}

export function isInstalled(command: string): boolean {
  return spawnSync(command, ["--version"]).status === 0;
}

/** Those that have a profile. */
export function supportedPythons(): NativePython[] {
  return nativePythons().filter(({ version }) => /^(2\.7|3\.([89]|1[0-5]))\./.test(version));
}
