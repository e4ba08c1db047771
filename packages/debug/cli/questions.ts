import process from "node:process";
import { type Command, Option } from "commander";
import { cycles } from "../analysis/cycles.ts";
import { diff } from "../analysis/diff.ts";
import { top, type TopOptions } from "../analysis/top.ts";
import { why } from "../analysis/why.ts";
import {
  asPlainText,
  cyclesSection,
  diffSection,
  type Section,
  topSection,
  whySection,
} from "../pictures/sections.ts";
import type { RedactOptions } from "../snapshot/files.ts";
import {
  command,
  limitOption,
  load,
  output,
  redactOption,
  selectorIn,
  type SelectorOptions,
  withSelector,
} from "./common.ts";

interface Options extends RedactOptions {
  readonly json?: true;
  readonly limit: number;
}

function question(name: string, description: string, ...examples: string[]): Command {
  return command(name, description, ...examples)
    .addOption(limitOption()).option("--json", "answer in JSON").addOption(redactOption());
}

function answer<T>(result: T, section: (result: T) => Section, { json }: Options): Promise<void> {
  return output(json ? `${JSON.stringify(result, null, 2)}\n` : asPlainText(section(result)));
}

export function questionCommands(): Command[] {
  return [
    withSelector(question("why", "say what keeps objects alive", "why heap.pygc --type Session"))
      .argument("<file>", "a snapshot")
      .action(async (file: string, options: Options & SelectorOptions) => {
        const snapshot = await load(file, options);
        await answer(why(snapshot, selectorIn(snapshot, options), options), whySection, options);
      }),

    question(
      "cycles",
      "list dead cycles and what is uncollectable; exits 1 if there are any",
      "cycles heap.pygc",
    )
      .argument("<file>", "a snapshot")
      .action(async (file: string, options: Options) => {
        const result = cycles(await load(file, options), options);
        await answer(result, cyclesSection, options);
        if (result.cycles + result.uncollectable.length > 0) process.exitCode = 1;
      }),

    question(
      "top",
      "count objects by type, and find what retains the most",
      "top heap.pygc --sort count",
    )
      .argument("<file>", "a snapshot")
      .addOption(
        new Option("--sort <by>", "how to rank the types").choices(["retained", "size", "count"])
          .default("retained"),
      )
      .action(async (file: string, options: Options & TopOptions) => {
        await answer(top(await load(file, options), options), topSection, options);
      }),

    question(
      "diff",
      "say what grew and what holds it; exits 1 if it is more than noise",
      "diff before.pygc after.pygc",
    )
      .argument("<before>", "the earlier snapshot")
      .argument("<after>", "the later one")
      .action(async (before: string, after: string, options: Options) => {
        const result = diff(await load(before, options), await load(after, options), options);
        await answer(result, diffSection, options);
        if (result.holders.length > 0 || result.resident?.isMostlyOutside) process.exitCode = 1;
      }),
  ];
}
