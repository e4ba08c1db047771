import { isCausedByMissingName, isFinding, type Result } from "../suite/result.ts";
import { type Cause, causesOf, headline } from "./causes.ts";
import { explain } from "./explain.ts";
import { type Report, type SuiteRun, titleOf } from "./report.ts";
import { overallOutcome, score, summarize } from "./tally.ts";

/** Without `verbose`, the report of one run is no longer than this. */
const MAX_LINES = 140;
const MAX_CAUSES = 80;
const MAX_SKIP_REASONS = 12;

/** The report for a terminal: the causes, as many findings as fit, and the totals. */
export function textReport(report: Report, { verbose = false } = {}): string {
  const causes = report.runs.flatMap((run) => causeList(report, run, verbose));
  const table = report.runs.length > 1 ? [sideBySide(report)] : [];
  const summary = report.runs.map((run) => totals(run, verbose)).join("\n");
  const room = verbose ? Infinity : MAX_LINES - lineCount([...causes, summary]);
  const parts = [...causes, ...details(report, room), ...table, summary];
  // Control characters are replaced, so that a target cannot send escape codes to the terminal.
  return `${parts.join("\n\n").replace(/[^\P{Cc}\n]/gu, "\uFFFD")}\n`;
}

function causeList({ claims }: Report, run: SuiteRun, verbose: boolean): string[] {
  const causes = causesOf(run.results);
  if (causes.length === 0) return [];
  const line = (cause: Cause) => {
    const claim = claims.find(({ id }) => cause.text.startsWith(`\`${id}\` `));
    return `  ${headline(cause)}${claim ? `. "${claim.text}" (${claim.tier})` : ""}`;
  };
  const title = `Causes on ${titleOf(run)}, most cases first:`;
  return [[title, ...atMost(causes.map(line), verbose ? Infinity : MAX_CAUSES)].join("\n")];
}

/**
 * Explains every finding if they all fit. Otherwise it explains one finding for each cause, except
 * for a missing name, which needs no example.
 */
function details({ claims, runs }: Report, room: number): string[] {
  const explained = (pick: (cause: Cause) => readonly Result[]) =>
    runs.flatMap((run) =>
      causesOf(run.results).flatMap(pick)
        .map((result) => explain(result, claims, run))
    );
  const all = explained(({ results }) => results);
  if (all.length === 1 || lineCount(all) <= room) return all;
  const shown: string[] = [];
  for (
    const text of explained(({ results: [first] }) => isCausedByMissingName(first!) ? [] : [first!])
  ) {
    if (lineCount([...shown, text]) + 2 <= room) shown.push(text);
  }
  const hidden = runs.flatMap(({ results }) => results.filter(isFinding)).length - shown.length;
  return [...shown, `${hidden} findings are not shown. Add --verbose, or --out report.html.`];
}

function totals(run: SuiteRun, verbose: boolean): string {
  const skips = run.results.filter(({ outcome }) => outcome === "skip");
  const reasons = [...new Set(skips.map(({ reason }) => reason))].map((why) =>
    `Skipped ${skips.filter(({ reason }) => reason === why).length}: ${why}`
  );
  return [
    ...run.note ? [`Note: ${run.note}`] : [],
    ...atMost(reasons, verbose ? Infinity : MAX_SKIP_REASONS),
    `${titleOf(run)}: ${summarize(run.results)}`,
  ].join("\n");
}

function atMost(lines: readonly string[], most: number): readonly string[] {
  if (lines.length <= most) return lines;
  return [...lines.slice(0, most), `  and ${lines.length - most} more, which --verbose shows`];
}

function lineCount(paragraphs: readonly string[]): number {
  return paragraphs.reduce((sum, text) => sum + text.split("\n").length + 1, 0);
}

function sideBySide({ claims, runs }: Report): string {
  const rows = [
    ["", "", ...runs.map(({ name, version }) => `${name} ${version}`)],
    ["claim", "tier", ...runs.map(({ profile }) => profile)],
    ...claims.map(({ id, tier }) => [
      id,
      tier,
      ...runs.map((run) => {
        const results = run.results.filter(({ claim }) => claim === id);
        return `${overallOutcome(results) ?? "-"} ${score(results)}`;
      }),
    ]),
  ];
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  return rows.map((row) => row.map((cell, i) => cell.padEnd(widths[i]!)).join("  ").trimEnd())
    .join("\n");
}
