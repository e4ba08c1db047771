import { existsSync } from "node:fs";
import type { ProfileName } from "@pygc/gc-api";
import { Command } from "commander";
import { cases as scenarios } from "../cases/mod.ts";
import { InputError } from "../input_error.ts";
import { loadAllCases } from "../python/all_cases.ts";
import { makeReport, type SuiteRun } from "../reports/report.ts";
import {
  dropObsoleteIds,
  parseKnownFailures,
  updateKnownFailures,
  withKnownFailures,
} from "../suite/known_failures.ts";
import type { Result } from "../suite/result.ts";
import { PASSED_ALONE, runCases } from "../suite/run_cases.ts";
import { selectCases } from "../suite/select.ts";
import { adapterTarget } from "../targets/adapter_target.ts";
import { pygcAdapter } from "../targets/pygc_adapter.ts";
import type { Target } from "../targets/target.ts";
import {
  externalTarget,
  ownProfile,
  requiredProfile,
  targetArguments,
  type TargetOptions,
  withTargets,
} from "./choose_target.ts";
import { readWithFormat, writeText } from "./files.ts";
import {
  appended,
  examples,
  filterFrom,
  type FilterOptions,
  profileOption,
  withFilters,
} from "./options.ts";
import { type OutputOptions, outputReport, withOutput } from "./output.ts";
import { progress } from "./progress.ts";
import { isSameFile } from "./same_file.ts";

interface RunOptions extends TargetOptions, FilterOptions, OutputOptions {
  readonly profile?: ProfileName[];
  readonly knownFailures?: string;
  readonly update?: true;
  readonly refcounting: boolean;
}

export function runCommand(): Command {
  const profile = profileOption("by default the target's own; may be repeated");
  const checkChoice = profile.parseArg!;
  profile.argParser((name, earlier: string[]) => appended(checkChoice(name, ""), earlier));
  const command = new Command("run")
    .description("run the suite on pygc, on a Python, or on your own collector")
    .addOption(profile);
  return withOutput(withFilters(withTargets(command)))
    .option(
      "--known-failures <file>",
      "cases that are expected to fail; one that passes is a failure",
    )
    .option("--update", "write this run's failures to the --known-failures file")
    .option("--no-refcounting", "the target has no reference counts: skip the cases that need them")
    .addHelpText(
      "after",
      examples(
        "run --profile 3.12 --profile 3.13",
        "run --tier documented --out report.html -- pypy3",
        "run --known-failures known.txt --update -- pypy3",
        "run --adapter ./my_adapter.ts",
        "run --jsonl -- ./my_collector",
      ),
    )
    .action(run);
}

async function run(command: string[], options: RunOptions): Promise<void> {
  const { knownFailures: file, update } = options;
  if (update && file === undefined) throw new InputError("--update needs --known-failures");
  if (update && file === "-") throw new InputError("--update needs a file, and not stdin");
  if (file !== undefined && options.profile && options.profile.length > 1) {
    throw new InputError("a known-failures file is for one profile at a time");
  }
  if (file !== undefined && options.out !== undefined && isSameFile(file, options.out)) {
    throw new InputError("--out would replace the known-failures file. Give another name");
  }
  const isNew = file === undefined || (update && !existsSync(file));
  const saved = isNew ? undefined : readWithFormat(file);
  const savedText = saved?.text ?? "";
  const { obsolete, text } = update
    ? dropObsoleteIds(savedText)
    : { obsolete: [], text: savedText };
  let known = parseKnownFailures(text, file ?? "");

  const external = await externalTarget(command, options);
  if (!external && !options.profile) {
    throw new InputError("give --profile to run pygc, or a command after --");
  }
  const rerunOptions = [
    ...targetArguments(options),
    ...options.refcounting ? [] : ["--no-refcounting"],
  ];
  const available = external?.pythonVersion ? await loadAllCases() : scenarios;
  const runs: SuiteRun[] = [];
  for (const profile of options.profile ?? [requiredProfile(external!)]) {
    const target = withRefcountingOption(external ?? adapterTarget(pygcAdapter(profile)), options);
    const { name, version } = target.implementation;
    const cases = selectCases(available, profile, filterFrom(options));
    const suite = selectCases(available, profile);
    const bar = progress(`profile ${profile}`, cases.length);
    const results = await runCases(target, cases, { suite, onProgress: bar.show })
      .finally(bar[Symbol.dispose]);
    if (update) {
      const updated = updateKnownFailures(text, results);
      known = parseKnownFailures(updated, file!);
      writeText(file!, updated, saved?.format);
      for (const id of obsolete) {
        console.error(`${file}: dropped ${id}, since there is no such case`);
      }
    }
    runs.push({
      name,
      version,
      profile,
      rerun: { options: ["--profile", profile, ...rerunOptions], command },
      note: [noteOnMismatch(target, profile), noteOnReruns(results)].join(" ").trim() ||
        undefined,
      results: results.map((result) => withKnownFailures(result, known)),
    });
  }
  outputReport(makeReport(runs), options);
  const isUnfiltered = (options.case ?? options.claim) === undefined;
  if (
    isUnfiltered && runs.some(({ results }) => results.every(({ outcome }) => outcome === "skip"))
  ) {
    throw new InputError("the target skipped every case, so nothing was checked");
  }
}

function withRefcountingOption(target: Target, { refcounting }: RunOptions): Target {
  if (refcounting) return target;
  return { ...target, implementation: { ...target.implementation, refcounting } };
}

function noteOnMismatch(target: Target, profile: ProfileName): string | undefined {
  const own = ownProfile(target);
  if (target.pythonVersion === undefined || own === undefined || own === profile) return undefined;
  const history = profile === "3.13"
    ? " Profile 3.13 is the incremental collector that the 3.13 documentation describes; it was withdrawn before 3.13.0."
    : "";
  return `Python ${target.pythonVersion} runs profile ${own}, not ${profile}.${history} ` +
    "Leave --profile out to check it against its own.";
}

function noteOnReruns(results: readonly Result[]): string | undefined {
  const passed = results.filter(({ reason }) => reason === PASSED_ALONE);
  if (passed.length === 0) return undefined;
  return `Some cases may leave the collector changed. Of those that failed after others, ` +
    `${passed.length} passed alone and count as passed. The first is ${passed[0]!.case}.`;
}
