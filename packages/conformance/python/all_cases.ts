import { ALL_CLAIMS } from "../cases/catalogue.ts";
import { cases } from "../cases/mod.ts";
import { PYTHON_CASE_IDS } from "../cases/python_ids.ts";
import type { AnyCase } from "../suite/case.ts";
import { parseCaseFile } from "./case_file.ts";
import { readPython } from "./sources.ts";

/** Limits the number of files open at once, or of concurrent requests to JSR. */
const READ_AT_ONCE = 32;

/** Loads every case, grouped by claim. Within a claim, scenarios come before Python cases. */
export async function loadAllCases(): Promise<AnyCase[]> {
  const all: AnyCase[] = [...cases];
  const load = async (id: string) => parseCaseFile(id, await readPython(`cases/${id}`));
  for (let i = 0; i < PYTHON_CASE_IDS.length; i += READ_AT_ONCE) {
    all.push(...await Promise.all(PYTHON_CASE_IDS.slice(i, i + READ_AT_ONCE).map(load)));
  }
  return ALL_CLAIMS.flatMap(({ id }) => all.filter(({ claim }) => claim === id));
}
