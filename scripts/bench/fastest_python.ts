// Builds of one CPython differ in speed by more than its versions do, so the candidates are timed.

import { type NativePython, nativePythons, versionOf } from "../pythons/native.ts";
import { here, outputOf } from "./runtimes.ts";

const SYSTEM_PYTHON = "/usr/bin/python3";

/** The CPython at `path`, if it has the `gc.freeze` that the workloads need. */
export function usablePython(path: string): NativePython | undefined {
  const version = versionOf(path);
  return version && /^3\.([7-9]|\d\d)\./.test(version) ? { path, version } : undefined;
}

/** Those of pyenv and the PATH, and the system's, which they may hide. */
export function installedPythons(): NativePython[] {
  const paths = [SYSTEM_PYTHON, ...nativePythons().map(({ path }) => path)];
  return paths.flatMap((path) => usablePython(path) ?? []);
}

/** Times a workload that needs both the interpreter and the collector, on each candidate. */
export function fastestPython(candidates: readonly NativePython[]): NativePython | undefined {
  if (candidates.length < 2) return candidates[0];
  const times = candidates.map(({ path, version }) => {
    const [rounds] = outputOf<number[][]>([path, here("workloads.py"), 21_000, 5, "churn"]);
    // The best round is the one that the machine's other work disturbed least.
    const best = Math.min(...rounds!);
    console.error(`calibrating CPython ${version} (${path}): ${(best * 1000).toFixed(2)} ms`);
    return best;
  });
  return candidates[times.indexOf(Math.min(...times))];
}
