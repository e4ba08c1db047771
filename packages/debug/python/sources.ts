// Joins the parts of pygc_dump, since a program is given one file.

import { readFile } from "node:fs/promises";

/** Each after those that it imports. */
const PARTS = [
  "basics",
  "memory",
  "variables",
  "tables",
  "classes",
  "attributes",
  "own_code",
  "waiting",
  "allocations",
  "labeller",
  "greenlets",
  "readers",
  "registries",
  "walk",
  "switch_interval",
  "forking",
  "dumping",
  "control",
  "signals",
  "final_snapshot",
];
const WATCH_PARTS = ["pauses", "series", "watcher", "hooks", "uwsgi", "at_end", "start"];

const FUTURE = "from __future__ import annotations\n";

export function helperSource(): Promise<string> {
  return joined(["__init__", ...PARTS, "as_main", "launcher"]);
}

export function attachedSource(): Promise<string> {
  return pythonSource("attached");
}

/** The files that `run` and `dump` put on PYTHONPATH, by name. */
export async function watcherSources(): Promise<Record<string, string>> {
  const parts = ["watch/__init__", ...PARTS, ...WATCH_PARTS.map((name) => `watch/${name}`)];
  return {
    "sitecustomize.py": await pythonSource("sitecustomize"),
    "pygc_watch.py": await joined(parts),
  };
}

async function joined(names: string[]): Promise<string> {
  const [docstring, ...parts] = await Promise.all(
    names.map((name) => pythonSource(`pygc_dump/${name}`)),
  );
  const bodies = parts.map((text) =>
    text.replace(FUTURE, "").replace(/^from \..*\n/gm, "").replace(/^( +)from \..*/gm, "$1pass")
  );
  return [docstring, FUTURE, ...bodies].join("\n").replace(/\n{4,}/g, "\n\n\n");
}

/** Whether this package is on disk or was imported from a URL. */
export async function pythonSource(part: string): Promise<string> {
  const url = new URL(`${part}.py`, import.meta.url);
  if (url.protocol === "file:") return (await readFile(url, "utf8")).replaceAll("\r\n", "\n");
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url}: status ${response.status}`);
  return response.text();
}
