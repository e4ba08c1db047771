// Joins the parts of the driver, since a target is given one file.

import { readFile } from "node:fs/promises";
import type { Job } from "../targets/target.ts";
import { jobDefinitions } from "./jobs.ts";

/** Each after those that it imports. */
const DRIVER = [
  "__init__",
  "host",
  "events",
  "objects",
  "steps",
  "state",
  "scenarios",
  "programs",
  "output",
  "shutdown",
  "introduction",
  "jobs",
];

export function driverSource(): Promise<string> {
  return join(DRIVER);
}

/** What follows the driver and the cases in an exported file. */
export function unitTestSource(): Promise<string> {
  return join(["verdicts", "unit_tests"]);
}

/** A whole program that runs the jobs and prints their events. */
export function program(driver: string, jobs: readonly Job[]): string {
  return `${driver}\n\n${jobDefinitions(jobs)}main(JOBS)\n`;
}

async function join(parts: readonly string[]): Promise<string> {
  const texts = await Promise.all(parts.map((part) => readPython(`driver/${part}`)));
  return texts.map((text) => text.replace(/^from \..*\r?\n/gm, "")).join("\n\n");
}

/** Reads a file under this folder: from disk, or from the URL that the package was imported from. */
export async function readPython(path: string): Promise<string> {
  const url = new URL(`${path}.py`, import.meta.url);
  if (url.protocol === "file:") return readFile(url, "utf8");
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url}: status ${response.status}`);
  return response.text();
}
