import process from "node:process";
import type { ProfileName } from "@pygc/gc-api";
import { Command, Option } from "commander";
import { claims } from "../cases/mod.ts";
import { UNTESTABLE } from "../cases/untestable.ts";
import { InputError } from "../input_error.ts";
import { literal, scenarioDefinitions } from "../python/generate.ts";
import { pythonSource } from "../python/sources.ts";
import { SCENARIO_VERSION } from "../scenario/scenario.ts";
import type { Case } from "../suite/case.ts";
import { selectCases } from "../suite/select.ts";
import { protocolSchema } from "../targets/protocol.ts";
import { VERSION } from "../version.ts";
import { writeText } from "./files.ts";
import { examples, filterFrom, type FilterOptions, profileOption, withFilters } from "./options.ts";
import { prettyJson } from "./output.ts";

interface ExportOptions extends FilterOptions {
  readonly format: "json" | "python" | "schema";
  readonly profile?: ProfileName;
  readonly out?: string;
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
  if (options.format === "schema") return prettyJson(protocolSchema());
  const cases = selectCases(options.profile, filterFrom(options));
  if (options.format === "json") {
    return prettyJson({
      format: "pygc-conformance-cases",
      version: SCENARIO_VERSION,
      claims: claims.filter(({ id }) => cases.some(({ claim }) => claim === id)),
      cases,
      untestable: UNTESTABLE,
    });
  }
  if (options.profile === undefined) throw new InputError("--format python needs --profile");
  return [
    `# Profile ${options.profile} of @pygc/conformance ${VERSION}. MIT licence. Run it with python.\n`,
    await pythonSource("driver.py"),
    `\n\n${scenarioDefinitions(cases)}CASES = [\n${cases.map(expectation).join("")}]\n\n`,
    await pythonSource("unittest_main.py"),
  ].join("");
}

function expectation({ id, claim, needs, expect, match }: Case): string {
  const { text, link } = claims.find((each) => each.id === claim)!;
  return `    ${literal({ id, claim: text, link, needs, expect, match })},\n`;
}
