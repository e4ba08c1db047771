// Rewrites the files that are derived from the code. A test fails when one is stale.

import { exportsList } from "./exports_list.ts";
import { profilesPage } from "./profiles_page.ts";
import { pythonCaseIds } from "./python_case_ids.ts";
import { inRepository } from "./repository.ts";

export const GENERATED: Readonly<Record<string, () => string | Promise<string>>> = {
  "docs/profiles.md": profilesPage,
  "docs/exports.txt": exportsList,
  "packages/conformance/cases/python_ids.ts": pythonCaseIds,
};

if (import.meta.main) {
  for (const [path, generate] of Object.entries(GENERATED)) {
    Deno.writeTextFileSync(inRepository(path), await generate());
  }
}
