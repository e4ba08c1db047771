import type { Outcome, Result } from "../suite/result.ts";
import { explain } from "./explain.ts";
import { escape } from "./markup.ts";
import { type Report, type SuiteRun, titleOf } from "./report.ts";
import { count } from "./tally.ts";

const ELEMENTS: Record<Outcome, string | undefined> = {
  "pass": undefined,
  "fail": "failure",
  "unexpected-pass": "failure",
  "blocked": "error",
  "error": "error",
  "skip": "skipped",
  "known-failure": "skipped",
};

export function junitReport(report: Report): string {
  const suites = report.runs.flatMap((run) => [
    `  <testsuite name="${escape(titleOf(run))}" ${totals(run.results)}>`,
    ...run.results.map((result) => `    ${testCase(report, run, result)}`),
    "  </testsuite>",
  ]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="pygc conformance" ${totals(report.runs.flatMap(({ results }) => results))}>`,
    ...suites,
    "</testsuites>\n",
  ].join("\n");
}

function totals(results: readonly Result[]): string {
  return `tests="${results.length}" failures="${count(results, "fail", "unexpected-pass")}" ` +
    `errors="${count(results, "blocked", "error")}" skipped="${
      count(results, "skip", "known-failure")
    }"`;
}

function testCase({ claims }: Report, run: SuiteRun, result: Result): string {
  const start = `<testcase classname="${escape(result.claim)}" name="${escape(result.case)}"`;
  const element = ELEMENTS[result.outcome];
  if (element === undefined) return `${start}/>`;
  const claim = claims.find(({ id }) => id === result.claim);
  const message = result.outcome === "known-failure"
    ? "known failure"
    : result.outcome === "blocked"
    ? `blocked: ${result.cause}`
    : result.reason ?? claim?.text ?? "";
  return `${start}><${element} message="${escape(message)}">${
    escape(explain(result, claim, run))
  }</${element}></testcase>`;
}
