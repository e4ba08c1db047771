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
 * JUnit viewers keep one result for each class and name, so a report of several runs puts the run
 * in the class name. The version is included only to tell runs apart, so that a test's history
 * survives an upgrade of the implementation.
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
      // Some releases of GitLab ignore punctuation when they compare names.
      const key = `${className} ${result.case}`.replace(/[^0-9A-Za-z]/gu, "-");
      if (taken.has(key)) continue;
      taken.add(key);
      return className;
    }
  };
}

function totals(results: readonly Result[]): string {
  const failures = count(results, "fail", "unexpected-pass");
  const errors = count(results, "blocked", "error");
  const skipped = count(results, "skip", "known-failure");
  return `tests="${results.length}" failures="${failures}" errors="${errors}" skipped="${skipped}"`;
}

function testCase(
  result: Result,
  run: SuiteRun,
  { report: { claims }, className }: { report: Report; className: string },
): string {
  const start = `<testcase classname="${escape(className)}" name="${escape(result.case)}"`;
  const element = ELEMENTS[result.outcome];
  if (element === undefined) return `${start}/>`;
  const message = escape(messageFor(result, claims));
  const body = escape(explain(result, claims, run));
  return `${start}><${element} message="${message}">${body}</${element}></testcase>`;
}

function messageFor({ outcome, cause, reason, claim }: Result, claims: Report["claims"]): string {
  if (outcome === "known-failure") return "known failure";
  if (outcome === "blocked") return `blocked: ${cause}`;
  return reason ?? claims.find(({ id }) => id === claim)?.text ?? "";
}
