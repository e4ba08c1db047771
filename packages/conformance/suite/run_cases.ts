import type { Target } from "../targets/target.ts";
import type { Case } from "./case.ts";
import { judge, reasonToSkip, type Result } from "./judge.ts";

/** Gives a result for each case, in their order. */
export async function runCases(
  target: Target,
  cases: readonly Case[],
  onProgress: (done: number) => void = () => {},
): Promise<Result[]> {
  const results = new Map<Case, Result>();
  const runnable = cases.filter((each) => {
    const skipped = reasonToSkip(each.needs, target.implementation);
    if (skipped) results.set(each, judge(each, { skipped }));
    return !skipped;
  });
  let next = 0;
  for await (const attempt of target.run(runnable)) {
    const each = runnable[next++]!;
    results.set(each, judge(each, attempt));
    onProgress(results.size);
  }
  return cases.map((each) => results.get(each)!);
}
