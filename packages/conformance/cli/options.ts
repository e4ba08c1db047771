import { type ProfileName, profiles } from "@pygc/gc-api";
import { Option } from "commander";

export function profileOption(description: string): Option {
  return new Option("--profile <name>", description).choices(
    profiles satisfies readonly ProfileName[],
  );
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  pygc-conformance ${line}`).join("\n")}`;
}
