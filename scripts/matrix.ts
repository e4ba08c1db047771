// Runs the suite on every Python that can be found. Writes docs/matrix.md, and with a path, HTML.

import { spawnSync } from "node:child_process";
import { htmlReport } from "../packages/conformance/reports/html.ts";
import {
  count,
  makeReport,
  parseReport,
  type SuiteRun,
  verdictOn,
} from "../packages/conformance/reports/report.ts";
import type { Result } from "../packages/conformance/suite/judge.ts";
import { inRepository } from "./repository.ts";
import { table } from "./markdown.ts";
import { conformance, pyodide, script } from "./pythons/commands.ts";
import { nativePythons } from "./pythons/native.ts";
import { CHROMIUM } from "./chromium.ts";

const targets: string[][] = [
  ["--profile", "3.12"],
  ["--profile", "3.13"],
  ...nativePythons().filter(({ version }) => !/^3\.[0-7]\./.test(version)).map((
    { path },
  ) => ["--", path]),
  ["--", ...pyodide("3.14")],
  ["--", ...pyodide("3.15")],
  ...spawnSync("pypy3", ["--version"]).status === 0 ? [["--", "pypy3"]] : [],
  // These two report versions of Python that have no profile.
  ["--profile", "3.8", "--", ...script("scripts/pythons/micropython.ts")],
  ["--profile", "3.8", "--", ...script("scripts/pythons/skulpt.ts")],
  ...CHROMIUM ? [["--", ...script("scripts/pythons/brython.ts")]] : [],
];

const runs: SuiteRun[] = [];
for (const target of targets) {
  console.error(`running ${target.join(" ")}`);
  const { stdout, stderr } = await conformance(
    "run",
    "--format",
    "json",
    "--timeout",
    "120",
    ...target,
  );
  if (stdout === "") throw new Error(stderr);
  const [run] = parseReport(stdout, "the report").runs;
  const isRepeat = runs.some(({ name, profile }) => name === run!.name && profile === run!.profile);
  if (!isRepeat) runs.push(run!);
}
const report = makeReport(runs);

function tally(results: readonly Result[]): string {
  return [["pass"], ["fail", "error"], ["skip"]].map((outcomes) =>
    count(results, ...outcomes as ["pass"])
  ).join(" / ");
}

function inTier(run: SuiteRun, tier: string): Result[] {
  return run.results.filter(({ claim }) =>
    report.claims.find(({ id }) => id === claim)!.tier === tier
  );
}

const others = runs.filter(({ name }) => !/^(pygc|CPython)/.test(name));
const byClaim = report.claims.filter(({ tier }) => tier === "documented").map(({ id }) => [
  `\`${id}\``,
  ...others.map(({ results }) => verdictOn(results.filter(({ claim }) => claim === id)) ?? "-"),
]).filter((row) => row.slice(1).some((cell) => cell !== "-"));

Deno.writeTextFileSync(
  inRepository("docs/matrix.md"),
  `<!-- Written by \`deno task matrix\`. -->

# Conformance matrix

\`deno task matrix\` measures this page on the Pythons that it finds. \`deno task matrix matrix.html\`
also writes every claim by every implementation, with each failure explained. Figures are cases
passed / failed / skipped.

${
    table([
      ["Implementation", "Profile", "Documented", "CPython besides"],
      ...runs.map((
        run,
      ) => [
        `${run.name} ${run.version}`,
        `\`${run.profile}\``,
        tally(inTier(run, "documented")),
        tally(inTier(run, "cpython")),
      ]),
    ])
  }

The WebAssembly builds are Pyodide's, and skip the shutdown cases, which need a child process.
MicroPython and Skulpt claim versions of Python that have no profile, so they are run against the
oldest Python 3 one.

## Documented claims beyond CPython

A claim passes if all its cases do, and \`-\` means that it is not in the profile.

${table([["Claim", ...others.map(({ name }) => name)], ...byClaim])}
`,
);
if (Deno.args[0]) Deno.writeTextFileSync(Deno.args[0], htmlReport(report));
