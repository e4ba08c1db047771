import process from "node:process";
import type { ProfileName } from "@pygc/gc-api";
import { Command } from "commander";
import { compare, type Disagreement, shrink } from "../fuzz/compare.ts";
import { skipsLateWeakrefCallbacks } from "../fuzz/patch_releases.ts";
import { InputError } from "../input_error.ts";
import { scenarioFunction } from "../python/generate.ts";
import { driverProgram } from "../python/jobs.ts";
import { driverSource } from "../python/sources.ts";
import { pygcAdapter } from "../targets/pygc_adapter.ts";
import {
  externalTarget,
  requiredProfile,
  type TargetOptions,
  withTargets,
} from "./choose_target.ts";
import { writeText } from "./files.ts";
import { examples, profileOption, wholeNumber } from "./options.ts";
import { progress } from "./progress.ts";

interface FuzzOptions extends TargetOptions {
  readonly profile?: ProfileName;
  readonly seed?: number;
  readonly count: number;
  readonly out?: string;
}

export function fuzzCommand(): Command {
  return withTargets(new Command("fuzz").addOption(profileOption("by default the target's own")))
    .description("run random scenarios on pygc and on a target, and shrink the first disagreement")
    .option("--seed <number>", "by default a random one", wholeNumber(0, 2 ** 31 - 1))
    .option("--count <number>", "how many scenarios", wholeNumber(1, 100_000), 1000)
    .option("--out <file>", "write a disagreement here, as a whole Python program")
    .addHelpText("after", examples("fuzz --profile 3.12 --seed 1 --count 5000 -- python3.12"))
    .action(fuzz);
}

async function fuzz(command: string[], options: FuzzOptions): Promise<void> {
  const target = await externalTarget(command, options);
  if (!target) throw new InputError("give a command after --, or --adapter, to compare pygc with");
  const { name, version, capabilities } = target.implementation;
  const { profile = requiredProfile(target), seed = Math.floor(Math.random() * 2 ** 31), count } =
    options;
  // The import is dynamic, because fast-check is slow to load and no other command needs it.
  const { randomScenarios } = await import("../fuzz/random_scenarios.ts");
  const skipsCallbacks = await skipsLateWeakrefCallbacks(target, profile);
  if (skipsCallbacks) {
    console.log(
      `Note: ${name} clears a finalizer's new weakref without its callback, as late releases ` +
        "of this version do. No finalizer will make one.",
    );
  }
  const without = skipsCallbacks ? ["watch" as const] : [];
  const scenarios = randomScenarios(profile, { seed, count, capabilities, without });
  const ours = pygcAdapter(profile);

  const bar = progress(`seed ${seed}`, count);
  const { agreed, disagreement } = await compare(ours, target, scenarios, bar.show).finally(
    bar[Symbol.dispose],
  );
  const sides = `pygc's profile ${profile} and ${name} ${version}`;
  if (!disagreement) {
    if (agreed === 0) {
      throw new InputError(`${name} skipped every scenario, so nothing was compared`);
    }
    const skipped = agreed < count ? `; it skipped ${count - agreed}` : "";
    return console.log(`${sides} agree on ${agreed} scenarios (seed ${seed})${skipped}`);
  }
  process.exitCode = 1;
  console.log(`${sides} agree on ${agreed} scenarios, then differ (seed ${seed}). Shrinking.\n`);
  const smallest = await shrink(ours, target, disagreement);
  console.log(describe(smallest, name));
  if (options.out) {
    writeText(options.out, driverProgram(await driverSource(), [smallest.scenario]));
  } else console.log("\nAdd --out FILE to get this as a program that runs by itself.");
}

function describe({ scenario, ours, theirs }: Disagreement, name: string): string {
  const thresholds = scenario.thresholds
    ? [`# with gc.set_threshold(${scenario.thresholds.join(", ")})`]
    : [];
  return [
    ...thresholds,
    scenarioFunction("scenario", scenario),
    `\n# pygc: ${JSON.stringify(ours)}`,
    `# ${name}: ${JSON.stringify(theirs)}`,
    `# as a scenario: ${JSON.stringify(scenario)}`,
  ].join("\n");
}
