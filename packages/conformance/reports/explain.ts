import type { Result } from "../suite/judge.ts";
import type { ReportedClaim, SuiteRun } from "./report.ts";

const MAX_EVENTS_SHOWN = 12;

/** A result for a person: the claim, its link, expected and actual, and how to run it again. */
export function explain(result: Result, claim: ReportedClaim | undefined, run?: SuiteRun): string {
  const { outcome, reason, expected, actual } = result;
  const rows: [string, string | undefined][] = [
    ["claim", claim && `${claim.text} (${claim.tier})`],
    ["see", claim?.link],
    ["reason", reason],
    ["expected", expected && events(expected)],
    ["actual", actual && events(actual)],
    ["rerun", run && rerunCommand(run, result)],
  ];
  const lines = rows.flatMap(([name, text]) =>
    text === undefined ? [] : [`  ${name.padEnd(9)}${text.replaceAll("\n", `\n${" ".repeat(11)}`)}`]
  );
  return [`${outcome.toUpperCase()} ${result.case}`, ...lines].join("\n");
}

function events(trace: readonly string[]): string {
  const more = trace.length - MAX_EVENTS_SHOWN;
  return [...trace.slice(0, MAX_EVENTS_SHOWN), ...more > 0 ? [`and ${more} more`] : []].join(
    "\n",
  ) || "no events";
}

function rerunCommand({ rerun: { options, command } }: SuiteRun, result: Result): string {
  const words = [
    "run",
    ...options,
    "--case",
    result.case,
    ...command.length > 0 ? ["--", ...command] : [],
  ];
  return `pygc-conformance ${words.map(shellWord).join(" ")}`;
}

function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
