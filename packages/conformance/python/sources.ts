// The driver is written as a package, so that flake8 and mypy can check it. A target runs a single
// script, and some targets cannot import from disk, so the modules are concatenated here.

import { readFile } from "node:fs/promises";

/** The driver's modules. Each comes after the modules that it imports. */
const DRIVER =
  "__init__ host events objects steps state scenarios programs shutdown introduction jobs";

export const driverSource = (): Promise<string> => concatenate(DRIVER);

/** The code that follows the driver and the cases in an exported unittest file. */
export const unitTestSource = (): Promise<string> => concatenate("verdicts unit_tests");

/** The modules end up in one namespace, so their relative imports are removed. */
async function concatenate(modules: string): Promise<string> {
  const texts = await Promise.all(modules.split(" ").map((name) => readPython(`driver/${name}`)));
  return texts.join("\n\n").replace(/^from \..*\r?\n/gm, "");
}

/** Reads a file under this folder, from disk or from the URL that the package was imported from. */
export async function readPython(path: string): Promise<string> {
  const url = new URL(`${path}.py`, import.meta.url);
  if (url.protocol === "file:") return readFile(url, "utf8");
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url}: status ${response.status}`);
  return response.text();
}
