import { isFinding } from "../suite/judge.ts";
import { explain } from "./explain.ts";
import { count, type Report, summarize, titleOf, verdictOn } from "./report.ts";

/** For a terminal. Several runs are also shown side by side, a claim to a line. */
export function textReport(report: Report): string {
  const details = report.runs.flatMap((run) =>
    run.results.filter(isFinding)
      .map((result) => explain(result, report.claims.find(({ id }) => id === result.claim), run))
  );
  const summaries = report.runs.map((run) => {
    const skips = run.results.filter(({ outcome }) => outcome === "skip").map(({ reason }) =>
      reason
    );
    return [
      ...run.note ? [`Note: ${run.note}`] : [],
      ...[...new Set(skips)].map((why) =>
        `Skipped ${skips.filter((each) => each === why).length}: ${why}`
      ),
      `${titleOf(run)}: ${summarize(run.results)}`,
    ].join("\n");
  });
  const parts = [
    ...report.runs.length > 1 ? [sideBySide(report)] : [],
    ...details,
    summaries.join("\n"),
  ];
  // A target's text must not drive the terminal.
  return `${parts.join("\n\n").replace(/[^\P{Cc}\n]/gu, "\uFFFD")}\n`;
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
        const verdict = verdictOn(results);
        return verdict ? `${verdict} ${count(results, "pass")}/${results.length}` : "-";
      }),
    ]),
  ];
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  return rows.map((row) => row.map((cell, i) => cell.padEnd(widths[i]!)).join("  ").trimEnd()).join(
    "\n",
  );
}
