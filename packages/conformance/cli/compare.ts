import process from "node:process";
import { profileFor, type ProfileName, profiles, ValueError } from "@pygc/gc-api";
import { Command } from "commander";
import { compareProfiles } from "../comparison/compare_profiles.ts";
import type { Difference } from "../comparison/difference.ts";
import { InputError } from "../input_error.ts";
import { examples } from "./options.ts";
import { prettyJson } from "./output.ts";

interface Side {
  readonly given: string;
  readonly profile: ProfileName;
}

const WIDTH = 100;

/** Notes on the profiles whose name is also a release series that runs a different profile. */
const AMBIGUOUS: Readonly<Record<string, string>> = {
  "3.13": "3.13 is the incremental collector of the 3.13 pre-releases, which no 3.13.x runs. " +
    "For those, give a release such as 3.13.1.",
  "3.14": "3.14 is the incremental collector of 3.14.0 to 3.14.4. For later releases, give 3.14.5.",
};

export function compareCommand(): Command {
  return new Command("compare")
    .description("list what differs between two versions of Python; exits with 1 if anything does")
    .argument("<first>", "a profile, such as 3.12, or a release, such as 3.14.2")
    .argument("<second>", "another")
    .option("--json", "print the differences as JSON")
    .addHelpText("after", examples("compare 3.12 3.13.1", "compare 3.14.2 3.14.5 --json"))
    .action((first: string, second: string, { json }: { json?: true }) => {
      const sides = [sideFor(first), sideFor(second)] as const;
      const names = sides.map(({ profile }) => profile);
      const notes = [...new Set(sides.flatMap(notesOn))];
      const differences = compareProfiles(sides[0].profile, sides[1].profile);
      const data = { format: "pygc-comparison", version: 1, profiles: names, notes, differences };
      process.stdout.write(json ? prettyJson(data) : asText(names, notes, differences));
      if (differences.length > 0) process.exitCode = 1;
    });
}

function sideFor(given: string): Side {
  try {
    return { given, profile: profiles.find((name) => name === given) ?? profileFor(given) };
  } catch (error) {
    throw error instanceof ValueError ? new InputError(error.message) : error;
  }
}

function notesOn({ given, profile }: Side): string[] {
  if (given !== profile) return [`${given} runs the profile ${profile}.`];
  return profile in AMBIGUOUS ? [AMBIGUOUS[profile]!] : [];
}

function asText(names: string[], notes: string[], differences: Difference[]): string {
  const count = differences.length;
  const total = `${count || "No"} difference${count === 1 ? "" : "s"}`;
  const head = [
    ...notes.map((note) => wrapped(note, "")),
    `${total} between ${names.join(" and ")}.`,
  ];
  const column = Math.max(...names.map((name) => name.length)) + 2;
  const entries = differences.map(({ summary, python, results }, i) =>
    [
      wrapped(summary, `${i + 1}.`.padEnd(4)),
      python.replace(/^/gm, " ".repeat(8)),
      results.map((text, side) =>
        withHangingIndent(text, `    ${`${names[side]}:`.padEnd(column)}`)
      )
        .join("\n"),
    ].join("\n\n")
  );
  return `${[head.join("\n"), ...entries].join("\n\n")}\n`;
}

function wrapped(text: string, label: string): string {
  const line = new RegExp(`(.{1,${WIDTH - label.length}})(?: |$)`, "g");
  return withHangingIndent(text.replace(line, "$1\n").trimEnd(), label);
}

function withHangingIndent(text: string, label: string): string {
  return label + text.replaceAll("\n", `\n${" ".repeat(label.length)}`);
}
