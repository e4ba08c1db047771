// Joins the parts of pygc_dump, which is handed out as one file.

import { readFile } from "node:fs/promises";

/** Each after those that it imports. */
const PARTS = [
  "basics",
  "memory",
  "variables",
  "tables",
  "classes",
  "attributes",
  "labeller",
  "readers",
  "registries",
  "walk",
  "forking",
  "dumping",
  "launcher",
];

const FUTURE = "from __future__ import annotations\n";

export async function helperSource(): Promise<string> {
  const [docstring, ...parts] = await Promise.all(["__init__", ...PARTS].map(read));
  const bodies = parts.map((text) => text.replace(FUTURE, "").replace(/^ *from \..*\n/gm, ""));
  return [docstring, FUTURE, ...bodies].join("\n").replace(/\n{4,}/g, "\n\n\n");
}

/** Whether this package is on disk or was imported from a URL. */
async function read(part: string): Promise<string> {
  const url = new URL(`pygc_dump/${part}.py`, import.meta.url);
  if (url.protocol === "file:") return (await readFile(url, "utf8")).replaceAll("\r\n", "\n");
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url}: status ${response.status}`);
  return response.text();
}
