import process from "node:process";
import type { ProfileName } from "@pygc/gc-api";
import { Command, Option } from "commander";
import { claims } from "../cases/mod.ts";
import { UNTESTABLE } from "../cases/untestable.ts";
import { InputError } from "../input_error.ts";
import { loadAllCases } from "../python/all_cases.ts";
import { exportedFile } from "../python/exported_file.ts";
import { SCENARIO_VERSION } from "../scenario/scenario.ts";
import { parseKnownFailures } from "../suite/known_failures.ts";
import { selectCases, selectScenarios } from "../suite/select.ts";
import { protocolSchema } from "../targets/protocol.ts";
import { readText, writeText } from "./files.ts";
import { examples, filterFrom, type FilterOptions, profileOption, withFilters } from "./options.ts";
import { prettyJson } from "./output.ts";
import { isSameFile } from "./same_file.ts";

interface ExportOptions extends FilterOptions {
  readonly format: "json" | "python" | "schema";
  readonly profile?: ProfileName;
  readonly out?: string;
  readonly knownFailures?: string;
  readonly refcounting: boolean;
}

export function exportCommand(): Command {
  const format = new Option(
    "--format <format>",
    "python is a unittest file; schema is the protocol's",
  );
  return withFilters(
    new Command("export").addOption(profileOption("only its cases; python needs one")),
  )
    .description("write the cases out, for a project to vendor")
    .addOption(format.choices(["json", "python", "schema"]).default("json"))
    .option("--out <file>", "write here, and not to stdout")
    .option("--known-failures <file>", "for python: cases that are expected to fail")
    .option("--no-refcounting", "for python: skip the cases that need reference counts")
    .addHelpText(
      "after",
      examples(
        "export --out cases.json",
        "export --format python --profile 3.12 --out test_gc_conformance.py",
        "export --format schema",
      ),
    )
    .action(async (options: ExportOptions) => {
      const text = await exported(options);
      if (options.out === undefined) process.stdout.write(text);
      else writeText(options.out, text);
    });
}

async function exported(options: ExportOptions): Promise<string> {
  const { format, profile, knownFailures: file, refcounting } = options;
  if (format !== "python" && (file !== undefined || !refcounting)) {
    throw new InputError("--known-failures and --no-refcounting need --format python");
  }
  if (format === "schema") return prettyJson(protocolSchema());
  if (format === "json") {
    const cases = selectScenarios(profile, filterFrom(options));
    return prettyJson({
      format: "pygc-conformance-cases",
      version: SCENARIO_VERSION,
      claims: claims.filter(({ id }) => cases.some(({ claim }) => claim === id)),
      cases,
      untestable: UNTESTABLE,
    });
  }
  if (profile === undefined) throw new InputError("--format python needs --profile");
  if (file !== undefined && options.out !== undefined && isSameFile(file, options.out)) {
    throw new InputError("--out would replace the known-failures file. Give another name");
  }
  const knownFailures = file === undefined ? [] : parseKnownFailures(readText(file), file);
  const all = await loadAllCases();
  const cases = selectCases(all, profile, filterFrom(options));
  return await exportedFile(cases, {
    profile,
    suite: selectCases(all, profile),
    knownFailures,
    refcounting,
  });
}
