import type { Outcome } from "../suite/result.ts";
import { causesOf, headline } from "./causes.ts";
import { explain } from "./explain.ts";
import { escape } from "./markup.ts";
import { type Report, type ReportedClaim, type SuiteRun, titleOf } from "./report.ts";
import { overallOutcome, score, summarize } from "./tally.ts";

const SYMBOLS: Record<Outcome, string> = {
  "pass": "✓",
  "fail": "✗",
  "blocked": "⊘",
  "error": "!",
  "skip": "○",
  "known-failure": "≈",
  "unexpected-pass": "?",
};

const TIERS = {
  documented: "What the documentation promises",
  cpython: "What CPython does besides",
};

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.4 system-ui, sans-serif }
body { margin: 2rem }
table { border-collapse: separate; border-spacing: 0 }
th, td { padding: .3rem .6rem; border-bottom: 1px solid #8884; vertical-align: top }
thead th { position: sticky; top: 0; background: Canvas; vertical-align: bottom }
th[scope=row] { font-weight: normal; text-align: left; min-width: 18rem; max-width: 32rem }
th[colspan] { text-align: left; padding-top: 1.5rem; font-size: 1.15rem }
td { text-align: center; white-space: nowrap }
td.summary { white-space: normal; font-size: .8rem; max-width: 7rem }
small { display: block; font-weight: normal; opacity: .75 }
summary { cursor: pointer }
pre { text-align: left; font-size: .8rem; white-space: pre-wrap; width: 46rem }
li pre { width: auto; overflow-wrap: anywhere }
.key { padding: .1rem .5rem; white-space: nowrap }
.pass { background: #2a52 } .skip { background: #8882 } .blocked, .known-failure { background: #d903 }
.fail, .error, .unexpected-pass { background: #e334 }`;

/** A self-contained page with no script. It has a row for each claim and a column for each run. */
export function htmlReport(report: Report): string {
  const { runs } = report;
  const key = Object.entries(SYMBOLS).map(([name, sign]) =>
    `<span class="key ${name}">${sign} ${name}</span>`
  );
  const heads = runs.map((run) =>
    `<th scope="col">${escape(run.name)}<small>${escape(run.version)}</small><small>profile ${
      escape(run.profile)
    }</small></th>`
  );
  const sections = Object.entries(TIERS).flatMap(([tier, title]) => {
    const rows = report.claims.filter((claim) => claim.tier === tier).map((claim) =>
      row(claim, runs)
    );
    return rows.length > 0
      ? [`<tr><th colspan="${runs.length + 1}">${title}</th></tr>`, ...rows]
      : [];
  });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>gc conformance</title>
<style>${STYLE}</style>
<h1>Conformance to Python's <code>gc</code> module</h1>
${runs.map((run) => causeList(report, run)).join("")}<h2>Claims</h2>
<p>Each cell has the cases passed, out of those that gave a verdict. Open a cell to see why it did not pass.</p>
<p>${key.join(" ")}</p>
${
    runs.map((run) =>
      run.note ? `<p><b>${escape(titleOf(run))}.</b> ${escape(run.note)}</p>\n` : ""
    ).join("")
  }<table>
<thead><tr><th></th>${heads.join("")}</tr></thead>
<tbody>
<tr><th scope="row">All cases</th>${
    runs.map((run) => `<td class="summary">${summarize(run.results)}</td>`).join("")
  }</tr>
${sections.join("\n")}
</tbody>
</table>
</html>
`;
}

function causeList({ claims }: Report, run: SuiteRun): string {
  const items = causesOf(run.results).map((cause) => {
    const title = escape(headline(cause)).replace(/`(.*?)`/g, "<code>$1</code>");
    const cases = cause.results.map((result) => explain(result, claims, run)).join("\n\n");
    return `<li><details><summary>${title}</summary><pre>${escape(cases)}</pre></details>`;
  });
  if (items.length === 0) return "";
  return `<h2>Causes on ${escape(titleOf(run))}</h2>\n<ol>\n${items.join("\n")}\n</ol>\n`;
}

function row(claim: ReportedClaim, runs: readonly SuiteRun[]): string {
  const head = `<a href="${escape(claim.link)}">${escape(claim.id)}</a><small>${
    escape(claim.text)
  }</small>`;
  return `<tr><th scope="row">${head}</th>${runs.map((run) => cell(claim, run)).join("")}</tr>`;
}

function cell(claim: ReportedClaim, run: SuiteRun): string {
  const results = run.results.filter((result) => result.claim === claim.id);
  const verdict = overallOutcome(results);
  if (verdict === undefined) return '<td title="no case applies">–</td>';
  const label = `${SYMBOLS[verdict]} ${score(results)}`;
  const details = results.filter(({ outcome }) => outcome !== "pass")
    .map((result) => explain(result, [], run));
  const content = details.length === 0
    ? label
    : `<details><summary>${label}</summary><pre>${escape(details.join("\n\n"))}</pre></details>`;
  return `<td class="${verdict}" title="${verdict}">${content}</td>`;
}
