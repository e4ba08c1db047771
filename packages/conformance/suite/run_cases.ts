import type { Target } from "../targets/target.ts";
import type { AnyCase } from "./case.ts";
import { judge } from "./judge.ts";
import { applyPrerequisites, withProbes } from "./prerequisites.ts";
import { isCausedByMissingName, isFinding, type Result } from "./result.ts";
import { reasonToSkip } from "./skips.ts";

interface RunOptions {
  /** Every case of the profile that the target can be given. Probes are taken from here. */
  readonly suite: readonly AnyCase[];
  readonly onProgress?: (done: number) => void;
}

/** The `reason` of a pass that needed a second run. */
export const PASSED_ALONE = "it failed after other cases, and passed in a process of its own";

/** Returns a result for each case, in order. A failure does not depend on which other cases run. */
export async function runCases(
  target: Target,
  cases: readonly AnyCase[],
  { suite, onProgress }: RunOptions,
): Promise<Result[]> {
  const results = await rerunFindings(target, await judgeAll(target, cases, onProgress));
  const failures = [...results].filter(([, result]) => failsOnBehaviour(result)).map(([each]) =>
    each
  );
  const probes = withProbes(failures, suite).filter((each) => !results.has(each));
  for (const [each, result] of await rerunFindings(target, await judgeAll(target, probes))) {
    results.set(each, result);
  }
  return cases.map((each) => applyPrerequisites(each, suite, (it) => results.get(it)!));
}

/**
 * Cases share a process, so a faulty collector can carry damage from one case to the next. Each
 * finding therefore runs again in a new process, and the second result counts. When many cases stop
 * for one cause, such as a missing function, only the first of them is rerun.
 */
async function rerunFindings(
  target: Target,
  results: Map<AnyCase, Result>,
): Promise<Map<AnyCase, Result>> {
  if (results.size === 1) return results;
  const confirmedCauses = new Set<string | undefined>();
  for (const [each, first] of results) {
    if (!isFinding(first) || (!failsOnBehaviour(first) && confirmedCauses.has(first.cause))) {
      continue;
    }
    const alone = (await judgeAll(target, [each])).get(each)!;
    if (isFinding(alone)) confirmedCauses.add(alone.cause);
    results.set(each, alone.outcome === "pass" ? { ...alone, reason: PASSED_ALONE } : alone);
  }
  return results;
}

function failsOnBehaviour(result: Result): boolean {
  return result.outcome === "fail" && !isCausedByMissingName(result);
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
