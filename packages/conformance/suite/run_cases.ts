import type { Target } from "../targets/target.ts";
import type { AnyCase } from "./case.ts";
import { judge } from "./judge.ts";
import { settle, withWitnesses } from "./prerequisites.ts";
import { isFinding, isMissing, type Result } from "./result.ts";
import { reasonToSkip } from "./skips.ts";

export interface RunOptions {
  /** Every case of the profile that the target can be given. Witnesses are taken from these. */
  readonly suite: readonly AnyCase[];
  readonly onProgress?: (done: number) => void;
}

/** The `reason` of a pass that needed a second run. */
export const PASSED_ALONE = "it failed after other cases, and passed in a process of its own";

/** Gives a result for each case, in their order. A failure does not depend on which others run. */
export async function runCases(
  target: Target,
  cases: readonly AnyCase[],
  { suite, onProgress }: RunOptions,
): Promise<Result[]> {
  const results = await confirmed(target, await judgeAll(target, cases, onProgress));
  const failures = [...results].filter(([, result]) => isOwnFailure(result)).map(([each]) => each);
  const witnesses = withWitnesses(failures, suite).filter((each) => !results.has(each));
  for (const [each, result] of await confirmed(target, await judgeAll(target, witnesses))) {
    results.set(each, result);
  }
  return cases.map((each) => settle(each, suite, (it) => results.get(it)!));
}

/**
 * Cases share a process, where one can leave the collector changed for the next. So each finding
 * runs again alone, and that result counts. Where many cases stop for one cause, such as a missing
 * function, one of them is enough to show that the cause is real.
 */
async function confirmed(
  target: Target,
  results: Map<AnyCase, Result>,
): Promise<Map<AnyCase, Result>> {
  if (results.size === 1) return results;
  const realCauses = new Set<string | undefined>();
  for (const [each, first] of results) {
    if (!isFinding(first) || (!isOwnFailure(first) && realCauses.has(first.cause))) continue;
    const alone = (await judgeAll(target, [each])).get(each)!;
    if (isFinding(alone)) realCauses.add(alone.cause);
    results.set(each, alone.outcome === "pass" ? { ...alone, reason: PASSED_ALONE } : alone);
  }
  return results;
}

function isOwnFailure(result: Result): boolean {
  return result.outcome === "fail" && !isMissing(result);
}

async function judgeAll(
  target: Target,
  cases: readonly AnyCase[],
  onProgress: (done: number) => void = () => {},
): Promise<Map<AnyCase, Result>> {
  const results = new Map<AnyCase, Result>();
  const runnable = cases.filter((each) => {
    const skipped = reasonToSkip(each, target);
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
