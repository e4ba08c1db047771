import { doesNotHold, type Result } from "../suite/result.ts";
import type { ReportedClaim, SuiteRun } from "./report.ts";

const MAX_EVENTS_SHOWN = 12;

/** Describes a result: the claim, its link, the Python that reproduces it, and how to rerun it. */
export function explain(result: Result, claims: readonly ReportedClaim[], run?: SuiteRun): string {
  const { outcome, cause, reason, expected, actual, python } = result;
  const claim = claims.find(({ id }) => id === result.claim);
  const rows: [string, string | undefined][] = [
    ["claim", claim && `${claim.text} (${claim.tier})`],
    ["see", claim?.link],
    ["cause", cause === doesNotHold(result.claim) ? undefined : cause],
    ["reason", python?.includes("# ^ FAILS") && outcome === "fail" ? undefined : reason],
    ["python", python],
    // A version 1 report may have only the events.
    ["expected", python ? undefined : expected && events(expected)],
    ["actual", python ? undefined : actual && events(actual)],
    ["rerun", run && rerunCommand(run, result)],
  ];
  const lines = rows.flatMap(([name, text]) =>
    text === undefined ? [] : [`  ${name.padEnd(9)}${text.replaceAll("\n", `\n${" ".repeat(11)}`)}`]
  );
  return [`${outcome.toUpperCase()} ${result.case}`, ...lines].join("\n");
}

function events(trace: readonly string[]): string {
  const more = trace.length - MAX_EVENTS_SHOWN;
  const lines = [...trace.slice(0, MAX_EVENTS_SHOWN), ...more > 0 ? [`and ${more} more`] : []];
  return lines.join("\n") || "no events";
}

function rerunCommand({ rerun: { options, command } }: SuiteRun, result: Result): string {
  const target = command.length > 0 ? ["--", ...command] : [];
  const words = ["run", ...options, "--case", result.case, ...target];
  return `pygc-conformance ${words.map(shellWord).join(" ")}`;
}

function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
