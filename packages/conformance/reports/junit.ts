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
  const classNameOf = classNamer(report.runs);
  const suites = report.runs.flatMap((run) => [
    `  <testsuite name="${escape(titleOf(run))}" ${totals(run.results)}>`,
    ...run.results.map((result) =>
      `    ${testCase(result, run, { report, className: classNameOf(run, result) })}`
    ),
    "  </testsuite>",
  ]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="pygc conformance" ${totals(report.runs.flatMap(({ results }) => results))}>`,
    ...suites,
    "</testsuites>\n",
  ].join("\n");
}

/**
 * A viewer keeps one result for each class and name, so with several runs the class says which run.
 * It has the version only where that is needed, so that a test's history outlasts an upgrade.
 */
function classNamer(runs: readonly SuiteRun[]): (run: SuiteRun, result: Result) => string {
  const taken = new Set<string>();
  return (run, result) => {
    const { name, version, profile } = run;
    const hasOtherVersions = runs.some((other) =>
      other.name === name && other.profile === profile && other.version !== version
    );
    const label = hasOtherVersions ? titleOf(run) : `${name}, profile ${profile}`;
    const base = runs.length > 1 ? `${label}: ${result.claim}` : result.claim;
    for (let copy = 1;; copy++) {
      const className = copy > 1 ? `${base} (${copy})` : base;
      // Some releases of GitLab tell only letters and digits apart.
      const key = `${className} ${result.case}`.replace(/[^0-9A-Za-z]/gu, "-");
      if (taken.has(key)) continue;
      taken.add(key);
      return className;
    }
  };
}

function totals(results: readonly Result[]): string {
  return `tests="${results.length}" failures="${count(results, "fail", "unexpected-pass")}" ` +
    `errors="${count(results, "blocked", "error")}" skipped="${
      count(results, "skip", "known-failure")
    }"`;
}

function testCase(
  result: Result,
  run: SuiteRun,
  { report: { claims }, className }: { report: Report; className: string },
): string {
  const start = `<testcase classname="${escape(className)}" name="${escape(result.case)}"`;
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
