import process from "node:process";
import type { ProfileName } from "@pygc/gc-api";
import { Command } from "commander";
import { runScenario } from "../scenario/interpreter.ts";
import { parseScenarios } from "../scenario/parse.ts";
import { pygcAdapter } from "../targets/pygc_adapter.ts";
import { readText } from "./files.ts";
import { examples, profileOption } from "./options.ts";

export function traceCommand(): Command {
  return new Command("trace")
    .description("run each scenario of a file on a new heap, and print its trace as a JSON line")
    .addOption(profileOption("the profile to run them on").makeOptionMandatory())
    .argument("<file>", "one scenario a line")
    .addHelpText("after", examples("trace --profile 3.12 scenarios.jsonl"))
    .action((file: string, { profile }: { profile: ProfileName }) => {
      for (const { scenario, place } of parseScenarios(readText(file), file)) {
        const { trace, stopped } = runScenario(pygcAdapter(profile), scenario);
        if (stopped === undefined) {
          console.log(JSON.stringify({ id: scenario.id, trace }));
        } else {
          console.error(`error: ${place}: ${stopped}`);
          process.exitCode = 2;
        }
      }
    });
}
