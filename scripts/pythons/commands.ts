import { inRepository } from "../repository.ts";

/** The Pyodide builds that are installed, by the Python that each holds. */
export const PYODIDE_PROFILES = {
  "3.12": "3.12",
  "3.13": "3.13-generational",
  "3.14": "3.14",
  "3.15": "3.15",
} as const;

/** The command that runs a script of this repository on this Deno. */
export function script(pathInRepository: string, ...args: string[]): string[] {
  return [Deno.execPath(), "run", "-A", inRepository(pathInRepository), ...args];
}

/** Like `python`, this takes a script's path next. */
export function pyodide(version: string): string[] {
  return script("scripts/pythons/pyodide.ts", version);
}

export interface Finished {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

export async function run(
  [program, ...args]: readonly string[],
  options: Deno.CommandOptions = {},
): Promise<Finished> {
  const { code, stdout, stderr } = await new Deno.Command(program!, { args, ...options }).output();
  const decoder = new TextDecoder();
  return { status: code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

export function conformance(...args: string[]): Promise<Finished> {
  return run(script("packages/conformance/main.ts", ...args));
}

export function debug(...args: string[]): Promise<Finished> {
  return run(script("packages/debug/main.ts", ...args));
}
