import type { ProfileName } from "@pygc/gc-api";
import type { Target } from "../targets/target.ts";
import type { AnyCase } from "./case.ts";
import { judge } from "./judge.ts";
import { settle, withWitnesses } from "./prerequisites.ts";
import { isMissing, type Result } from "./result.ts";
import { reasonToSkip } from "./skips.ts";

export interface RunOptions {
  readonly profile: ProfileName;
  readonly onProgress?: (done: number) => void;
}

/** Gives a result for each case, in their order. A verdict does not depend on which others run. */
export async function runCases(
  target: Target,
  cases: readonly AnyCase[],
  { profile, onProgress }: RunOptions,
): Promise<Result[]> {
  const results = await judgeAll(target, cases, onProgress);
  const failures = () =>
    [...results].filter(([, result]) => result.outcome === "fail" && !isMissing(result))
      .map(([each]) => each);

  const witnesses = withWitnesses(failures(), profile).filter((each) => !results.has(each));
  for (const [each, result] of await judgeAll(target, witnesses)) results.set(each, result);

  // A Python's cases share an interpreter, where a faulty function can leave its mark. So failures
  // run again in a new one, each ahead of those that it followed.
  if (target.pythonVersion !== undefined && results.size > 1) {
    for (const [each, { outcome }] of await judgeAll(target, failures().reverse())) {
      if (outcome === "pass") results.set(each, { ...results.get(each)!, ...AFTER_EFFECT });
    }
  }
  return cases.map((each) => settle(each, profile, (it) => results.get(it)!));
}

const AFTER_EFFECT = {
  outcome: "blocked",
  cause: "earlier cases leave the collector changed",
  reason: "it failed after other cases, and passed in a new process",
} as const;

async function judgeAll(
  target: Target,
  cases: readonly AnyCase[],
  onProgress: (done: number) => void = () => {},
): Promise<Map<AnyCase, Result>> {
  const results = new Map<AnyCase, Result>();
  const runnable = cases.filter((each) => {
    const skipped = "source" in each && target.pythonVersion === undefined
      ? "needs a Python"
      : reasonToSkip(each, target);
    if (skipped) results.set(each, judge(each, { skipped }));
    return !skipped;
  });
  let next = 0;
  for await (const attempt of target.run(runnable)) {
    const each = runnable[next++]!;
    results.set(each, judge(each, attempt));
    onProgress(results.size);
  }
  return new Map(cases.map((each) => [each, results.get(each)!]));
}
