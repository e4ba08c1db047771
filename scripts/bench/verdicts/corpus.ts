// The programs of the corpus. Each starts with comments that give its model-labelled truth:
//
//     # truth: leak             or healthy
//     # finding: ^held .*CACHE  for a leak, a regular expression that the right finding matches
//     # python: 3.12            if it needs that version
//     # modules: numpy pandas   if it needs modules that a Python may lack

import { inRepository } from "../../repository.ts";

export interface Header {
  /** A healthy program has none. */
  readonly finding?: RegExp;
  readonly python?: string;
  readonly modules: readonly string[];
}

export interface Program extends Header {
  readonly name: string;
  readonly path: string;
}

export function parseHeader(name: string, source: string): Header {
  const fields = new Map<string, string>();
  for (const line of source.split(/\r?\n/)) {
    if (!line.startsWith("#")) break;
    const [, key, value] = /^# (truth|finding|python|modules): (.+)$/.exec(line) ?? [];
    if (!key || !value) throw new Error(`${name} has an unknown header line: ${line}`);
    fields.set(key, value);
  }
  const finding = fields.get("finding");
  if (fields.get("truth") !== (finding ? "leak" : "healthy")) {
    throw new Error(`${name} needs "truth: leak" with a finding, or "truth: healthy" without one`);
  }
  return {
    finding: finding ? new RegExp(finding) : undefined,
    python: fields.get("python"),
    modules: fields.get("modules")?.split(" ") ?? [],
  };
}

/** In order of name. A file whose name starts with an underscore is shared code. */
export function readCorpus(): Program[] {
  const folder = inRepository("scripts/bench/verdicts/programs");
  return [...Deno.readDirSync(folder)]
    .flatMap((entry) => /^([a-z]\w*)\.py$/.exec(entry.name)?.[1] ?? [])
    .sort()
    .map((name) => {
      const path = `${folder}/${name}.py`;
      return { name, path, ...parseHeader(name, Deno.readTextFileSync(path)) };
    });
}
