import { inRepository } from "./repository.ts";

/** The module that lists the cases in plain Python, since a package on JSR cannot list its files. */
export function pythonCaseIds(): string {
  const folder = inRepository("packages/conformance/python/cases");
  const namesIn = (path: string) => [...Deno.readDirSync(path)].map(({ name }) => name);
  const ids = namesIn(folder).flatMap((claim) =>
    namesIn(`${folder}/${claim}`).filter((name) => name.endsWith(".py"))
      .map((name) => `${claim}/${name.slice(0, -".py".length)}`)
  );
  return [
    "// `deno task generate` writes this list of the files in python/cases.",
    "",
    "export const PYTHON_CASE_IDS: readonly string[] = [",
    ...ids.sort().map((id) => `  ${JSON.stringify(id)},`),
    "];",
    "",
  ].join("\n");
}
