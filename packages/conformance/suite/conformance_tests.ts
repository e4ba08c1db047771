import type { ProfileName } from "@pygc/gc-api";
import type { Adapter } from "../adapter.ts";
import { claims } from "../cases/mod.ts";
import { InputError } from "../input_error.ts";
import { explain } from "../reports/explain.ts";
import { attempt } from "../targets/adapter_target.ts";
import type { AnyCase, Case } from "./case.ts";
import { judge } from "./judge.ts";
import { withKnownFailures } from "./known_failures.ts";
import { applyPrerequisites } from "./prerequisites.ts";
import { isFinding, type Result } from "./result.ts";
import { type Filter, selectScenarios } from "./select.ts";
import { reasonToSkip } from "./skips.ts";

/** One case, in a form that both `Deno.test` and `node:test` take. */
export interface ConformanceTest {
  /** The case's id, and the reason if it is skipped. */
  readonly name: string;
  /** Whether the case is skipped, for `Deno.test`. */
  readonly ignore: boolean;
  /** The reason why the case is skipped, or `false`, for `node:test`. */
  readonly skip: string | false;
  /** Runs the case, and throws an error that explains a failure. */
  readonly fn: () => void;
}

/** Which cases to make tests of. */
export interface ConformanceTestOptions extends Filter {
  /** The profile to check against. The default is the adapter's. */
  readonly profile?: ProfileName;
  /**
   * Ids of cases that are expected to fail or be blocked. If such a case passes, its test fails.
   */
  readonly knownFailures?: readonly string[];
}

/**
 * Turns the suite's scenarios into unit tests of an adapter.
 *
 * @example
 * ```ts
 * import { conformanceTests, pygcAdapter } from "@pygc/conformance";
 *
 * Deno.test("conformance", async (t) => {
 *   for (const test of conformanceTests(pygcAdapter("3.12"), { claims: ["freeze"] })) {
 *     await t.step(test);
 *   }
 * });
 * ```
 *
 * @param adapter The collector to test.
 * @param options The profile, the cases to select, and the known failures.
 * @returns One test for each selected case.
 * @throws {Error} If there is no profile, or the filters name an unknown id or select no case. The
 * error is named `InputError`.
 */
export function conformanceTests<Obj>(
  adapter: Adapter<Obj>,
  options: ConformanceTestOptions = {},
): ConformanceTest[] {
  const profile = options.profile ?? adapter.profile;
  if (profile === undefined) throw new InputError("give a profile, in the adapter or the options");
  const known = new Set(options.knownFailures);
  const suite = selectScenarios(profile);
  const resultOf = (each: AnyCase): Result => {
    const skipped = reasonToSkip(each, { implementation: adapter });
    return judge(each, skipped ? { skipped } : attempt(adapter, each as Case));
  };
  return selectScenarios(profile, options).map((each) => {
    const skipped = reasonToSkip(each, { implementation: adapter });
    return {
      name: skipped ? `${each.id} (${skipped})` : each.id,
      ignore: skipped !== undefined,
      skip: skipped ?? false,
      fn() {
        if (skipped) throw new Error(`${each.id} cannot run: it ${skipped}`);
        const result = withKnownFailures(applyPrerequisites(each, suite, resultOf), known);
        if (isFinding(result)) throw new Error(explain(result, claims));
      },
    };
  });
}
