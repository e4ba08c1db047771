import { resolve } from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { Command } from "commander";
import type { Adapter } from "../adapter.ts";
import { InputError, messageOf } from "../input_error.ts";
import { runScenario } from "../scenario/interpreter.ts";

/** The hidden command that `--adapter` starts. It serves an adapter over JSON lines. */
export function serveCommand(): Command {
  return new Command("serve").argument("<file>").action(async (file: string) => {
    const adapter = await loadAdapter(file);
    const { name, version, profile, capabilities, refcounting } = adapter;
    for await (const line of createInterface({ input: process.stdin })) {
      const request = JSON.parse(line);
      const answer = request.type === "hello"
        ? { name, version, profile, capabilities, refcounting }
        : { id: request.id, ...runScenario(adapter, request) };
      process.stdout.write(`${JSON.stringify(answer)}\n`);
    }
  });
}

async function loadAdapter(file: string): Promise<Adapter> {
  // `deno publish` warns about this dynamic import. Do not write it as a `file://` template, which
  // `deno publish` would silently rewrite.
  const module = await import(pathToFileURL(resolve(file)).href).catch((error) => {
    throw new InputError(`cannot load ${file}: ${messageOf(error)}`);
  });
  if (typeof module.default?.start === "function") return module.default;
  throw new InputError(`${file} must have a default export that is an adapter, with start()`);
}
