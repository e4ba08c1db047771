// Runs the suite on every Python that can be found. Writes docs/matrix.md, and with a path, HTML.

import { causesOf } from "../packages/conformance/reports/causes.ts";
import { htmlReport } from "../packages/conformance/reports/html.ts";
import { makeReport, parseReport, type SuiteRun } from "../packages/conformance/reports/report.ts";
import { count } from "../packages/conformance/reports/tally.ts";
import type { Result } from "../packages/conformance/suite/result.ts";
import { CHROMIUM } from "./chromium.ts";
import { table } from "./markdown.ts";
import { conformance, pyodide, script } from "./pythons/commands.ts";
import { isInstalled, nativePythons } from "./pythons/native.ts";
import { inRepository } from "./repository.ts";

const CAUSES_SHOWN = 8;

const targets: string[][] = [
  ["--profile", "3.12"],
  ["--profile", "3.13"],
  ...nativePythons().filter(({ version }) => !/^3\.[0-7]\./.test(version))
    .map(({ path }) => ["--", path]),
  ["--", ...pyodide("3.14")],
  ["--", ...pyodide("3.15")],
  ...["pypy3", "jython"].filter(isInstalled).map((command) => ["--", command]),
  // These two report versions of Python that have no profile.
  ["--profile", "3.8", "--", ...script("scripts/pythons/micropython.ts")],
  ["--profile", "3.8", "--", ...script("scripts/pythons/skulpt.ts")],
  ...CHROMIUM ? [["--", ...script("scripts/pythons/brython.ts")]] : [],
];

const runs: SuiteRun[] = [];
for (const target of targets) {
  console.error(`running ${target.join(" ")}`);
  const { stdout, stderr } = await conformance("run", "--format=json", "--timeout=120", ...target);
  if (stdout === "") throw new Error(stderr);
  const [run] = parseReport(stdout, "the report").runs;
  const isRepeat = runs.some(({ name, profile }) => name === run!.name && profile === run!.profile);
  if (!isRepeat) runs.push(run!);
}
const report = makeReport(runs);

function inTier(run: SuiteRun, tier: string): Result[] {
  return run.results.filter(({ claim }) =>
    report.claims.find(({ id }) => id === claim)!.tier === tier
  );
}

function tally(results: readonly Result[]): string {
  const columns = [["pass"], ["fail", "error"], ["blocked"], ["skip"]] as const;
  return columns.map((outcomes) => count(results, ...outcomes)).join(" / ");
}

function causesSection(run: SuiteRun): string[] {
  const causes = causesOf(inTier(run, "documented"));
  if (causes.length === 0) return [];
  const rest = causes.slice(CAUSES_SHOWN);
  const groups = [
    ...causes.slice(0, CAUSES_SHOWN),
    ...rest.length > 0
      ? [{ text: `${rest.length} more`, results: rest.flatMap(({ results }) => results) }]
      : [],
  ];
  const rows = groups.map(({ text, results }) => [
    text,
    `${count(results, "fail", "error")}`,
    `${count(results, "blocked")}`,
  ]);
  return [`### ${run.name}\n\n${table([["Cause", "Fails", "Blocks"], ...rows])}`];
}

const totals = runs.map((run) => [
  `${run.name} ${run.version}`,
  `\`${run.profile}\``,
  tally(inTier(run, "documented")),
  tally(inTier(run, "cpython")),
]);

Deno.writeTextFileSync(
  inRepository("docs/matrix.md"),
  `<!-- Written by \`deno task matrix\`. -->

# Conformance matrix

\`deno task matrix\` measures this page on the Pythons that it finds. \`deno task matrix matrix.html\`
also writes every claim by every implementation, with each failure explained. Figures are cases
passed / failed / blocked / skipped.

${table([["Implementation", "Profile", "Documented", "CPython besides"], ...totals])}

Cases in plain Python do not apply to pygc. The WebAssembly builds are Pyodide's, and skip the cases
that need a child process or a thread. MicroPython and Skulpt claim versions of Python that have no
profile, so they are run against the oldest Python 3 one.

## Causes in the documented tier

${runs.flatMap(causesSection).join("\n\n")}
`,
);
if (Deno.args[0]) Deno.writeTextFileSync(Deno.args[0], htmlReport(report));
