import { readFile } from "node:fs/promises";
import type { Scenario } from "../scenario/scenario.ts";
import { scenarioDefinitions } from "./generate.ts";

/** A Python file of this package, whether that is on disk or was imported from a URL. */
export async function pythonSource(name: "driver.py" | "unittest_main.py"): Promise<string> {
  const url = new URL(name, import.meta.url);
  if (url.protocol === "file:") return readFile(url, "utf8");
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url}: status ${response.status}`);
  return response.text();
}

/** A whole program that runs the scenarios and prints their events. */
export function program(driver: string, scenarios: readonly Scenario[]): string {
  return `${driver}\n\n${scenarioDefinitions(scenarios)}main(SCENARIOS)\n`;
}
