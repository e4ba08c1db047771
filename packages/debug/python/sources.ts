// Bundles the modules of pygc_dump into one file by concatenation. One file is needed because:
//
// - `pygc-debug helper` writes a single module for users to copy.
// - `attach`, `run` and `dump` load the code with exec(), so that sys.modules does not change.
// - The dumper recognizes its own frames and functions by their one globals() dict.
//
// Top-level names must therefore be unique across the modules, and each relative import must fit
// on one line.

import { readFile } from "node:fs/promises";

/** In dependency order. A fixed list lets a package at a URL fetch all the modules at once. */
const PARTS = [
  "basics",
  "memory",
  "variables",
  "tables",
  "classes",
  "attributes",
  "user_code",
  "waiting",
  "allocations",
  "labeller",
  "greenlets",
  "readers",
  "atexit_callbacks",
  "switch_interval",
  "forking",
  "walk",
  "dumping",
  "control",
  "signals",
  "final_snapshot",
];
const WATCH_PARTS = ["pauses", "series", "watcher", "hooks", "uwsgi", "at_end", "start"];

const FUTURE = "from __future__ import annotations\n";

/** The source of the `pygc_dump.py` module. */
export function helperSource(): Promise<string> {
  return bundle(["__init__", ...PARTS, "as_main", "launcher"]);
}

/** The files that `run` and `dump` put on PYTHONPATH, by name. */
export async function watcherSources(): Promise<Record<string, string>> {
  const parts = ["watch/__init__", ...PARTS, ...WATCH_PARTS.map((name) => `watch/${name}`)];
  return {
    "sitecustomize.py": await pythonSource("sitecustomize"),
    "pygc_watch.py": await bundle(parts),
  };
}

/** The first module holds only a docstring, which must precede the one `__future__` import. */
async function bundle(names: string[]): Promise<string> {
  const [docstring, ...parts] = await Promise.all(
    names.map((name) => pythonSource(`pygc_dump/${name}`)),
  );
  const bodies = parts.map((text) =>
    text.replace(FUTURE, "").replace(/^from \..*\n/gm, "").replace(/^( +)from \..*/gm, "$1pass")
  );
  return [docstring, FUTURE, ...bodies].join("\n").replace(/\n{4,}/g, "\n\n\n");
}

/** Reads a Python file in this folder, from disk or from the URL that the package came from. */
export async function pythonSource(part: string): Promise<string> {
  const url = new URL(`${part}.py`, import.meta.url);
  if (url.protocol === "file:") return (await readFile(url, "utf8")).replaceAll("\r\n", "\n");
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url}: status ${response.status}`);
  return response.text();
}
