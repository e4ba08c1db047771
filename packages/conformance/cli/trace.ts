import process from "node:process";
import type { ProfileName } from "@pygc/gc-api";
import { Command } from "commander";
import { InputError } from "../input_error.ts";
import { capabilitiesOf } from "../scenario/capabilities.ts";
import { parseScenarios } from "../scenario/parse.ts";
import { reasonToSkip } from "../suite/skips.ts";
import { adapterTarget } from "../targets/adapter_target.ts";
import { pygcAdapter } from "../targets/pygc_adapter.ts";
import { externalTarget, type TargetOptions, withTargets } from "./choose_target.ts";
import { readText } from "./files.ts";
import { examples, profileOption } from "./options.ts";

export function traceCommand(): Command {
  const command = new Command("trace")
    .description("run each scenario of a file on a new heap, and print its trace as a JSON line")
    .addOption(profileOption("the profile of pygc to run them on"))
    .argument("<file>", "one scenario a line");
  return withTargets(command)
    .addHelpText(
      "after",
      examples("trace --profile 3.12 scenarios.jsonl", "trace scenarios.jsonl -- python3"),
    )
    .action(trace);
}

async function trace(
  file: string,
  command: string[],
  options: TargetOptions & { profile?: ProfileName },
): Promise<void> {
  const { profile } = options;
  const located = parseScenarios(readText(file), file);
  if (located.length === 0) throw new InputError(`${file} has no scenarios`);
  if (profile && (command.length > 0 || options.adapter)) {
    throw new InputError("give one file, and either --profile to run pygc or another target");
  }
  const target = profile
    ? adapterTarget(pygcAdapter(profile))
    : await externalTarget(command, options);
  if (!target) throw new InputError("give --profile to run pygc, or a command after --");
  for (const { scenario, place } of located) {
    const reason = reasonToSkip({ needs: capabilitiesOf(scenario) }, target);
    if (reason) throw new InputError(`${place}: the scenario ${reason}, which the target lacks`);
  }
  let next = 0;
  for await (const attempt of target.run(located.map(({ scenario }) => scenario))) {
    const { scenario: { id }, place } = located[next++]!;
    if ("trace" in attempt && attempt.stopped === undefined) {
      console.log(JSON.stringify({ id, trace: attempt.trace }));
      continue;
    }
    const cause = "trace" in attempt
      ? attempt.stopped
      : "error" in attempt
      ? attempt.error
      : attempt.skipped;
    console.error(`error: ${place}: ${cause}`);
    process.exitCode = 2;
  }
}
