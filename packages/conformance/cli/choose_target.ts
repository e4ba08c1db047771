import { resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { profileFor, type ProfileName, profiles } from "@pygc/gc-api";
import { type Command, InvalidArgumentError } from "commander";
import { InputError } from "../input_error.ts";
import { jsonlTarget } from "../targets/jsonl_target.ts";
import { pythonTarget } from "../targets/python_target.ts";
import type { Target } from "../targets/target.ts";

const DEFAULT_TIMEOUT = 30;

export interface TargetOptions {
  readonly jsonl?: true;
  readonly adapter?: string;
  readonly timeout: number;
  readonly showStderr?: true;
}

export function withTargets(command: Command): Command {
  return command
    .argument("[command...]", "after --: a Python, or with --jsonl any program")
    .option("--jsonl", "the command speaks the JSON lines protocol")
    .option("--adapter <file>", "a module whose default export is a TypeScript adapter")
    .option("--timeout <seconds>", "how long one scenario may take", seconds, DEFAULT_TIMEOUT)
    .option("--show-stderr", "pass on what the target writes to its stderr");
}

/** Starts the target that the command line names. Returns `undefined` if pygc is the target. */
export async function externalTarget(
  command: string[],
  options: TargetOptions,
): Promise<Target | undefined> {
  const { adapter, jsonl, timeout, showStderr } = options;
  if (command[0] === "") throw new InputError("the command after -- is empty");
  if (adapter !== undefined) {
    if (command.length > 0 || jsonl) throw new InputError("give --adapter or a command, not both");
    return await jsonlTarget({
      command: adapterServerCommand(resolve(adapter)),
      timeout,
      showStderr,
    });
  }
  if (command.length > 0) {
    return await (jsonl ? jsonlTarget : pythonTarget)({ command, timeout, showStderr });
  }
  if (jsonl) throw new InputError("--jsonl needs a command after --");
  return undefined;
}

/** The command-line options that select the same target, for a report's `rerun` line. */
export function targetArguments({ adapter, jsonl, timeout }: TargetOptions): string[] {
  return [
    ...adapter === undefined ? [] : ["--adapter", adapter],
    ...jsonl ? ["--jsonl"] : [],
    ...timeout === DEFAULT_TIMEOUT ? [] : ["--timeout", `${timeout}`],
  ];
}

/** The profile that the target declares, or else the profile of its Python version. */
export function ownProfile({ implementation, pythonVersion }: Target): ProfileName | undefined {
  try {
    return implementation.profile ?? profileFor(pythonVersion ?? "");
  } catch {
    return undefined;
  }
}

export function requiredProfile(target: Target): ProfileName {
  const profile = ownProfile(target);
  if (profile) return profile;
  const { implementation: { name }, pythonVersion } = target;
  const why = pythonVersion
    ? `is Python ${pythonVersion}, which has no profile`
    : "names no profile";
  throw new InputError(`${name} ${why}. Give --profile, one of ${profiles.join(", ")}`);
}

/** An adapter runs in a process of its own, so that a hang or a crash costs one case. */
function adapterServerCommand(adapter: string): string[] {
  const main = new URL(
    import.meta.url.endsWith(".ts") ? "../main.ts" : "../main.js",
    import.meta.url,
  );
  // Deno needs a `jsr:` specifier here. Given an https URL, it would ignore the deno.json that maps
  // the adapter's imports.
  const remote = main.href.replace(
    /^.*\/(@pygc\/conformance)\/([^/]+)\/main\.ts$/,
    "jsr:$1@$2/cli",
  );
  const entry = main.protocol === "file:" ? fileURLToPath(main) : remote;
  return [process.execPath, ...process.versions.deno ? ["run", "-A"] : [], entry, "serve", adapter];
}

function seconds(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Give a number of seconds above 0.");
}
