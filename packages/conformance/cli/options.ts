import { profiles } from "@pygc/gc-api";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Tier } from "../suite/case.ts";
import type { Filter } from "../suite/select.ts";

export function profileOption(description: string): Option {
  return new Option("--profile <name>", description).choices(profiles);
}

export interface FilterOptions {
  readonly case?: string[];
  readonly claim?: string[];
  readonly tier?: Tier;
}

export function withFilters(command: Command): Command {
  return command
    .option("--case <id>", "only this case; may be repeated", appended)
    .option(
      "--claim <id>",
      "only this claim, or those under it, such as `collect`; may be repeated",
      appended,
    )
    .addOption(new Option("--tier <tier>", "only this tier").choices(["documented", "cpython"]));
}

export function filterFrom(options: FilterOptions): Filter {
  return { cases: options.case, claims: options.claim, tier: options.tier };
}

export function appended(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text) && +text >= least && +text <= most) return +text;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  pygc-conformance ${line}`).join("\n")}`;
}
