import { inRepository } from "./repository.ts";

/** Each package, and the others that it may import. */
export const PACKAGES: Readonly<Record<string, readonly string[]>> = {
  "core": [],
  "gc-api": ["core"],
  "debug": ["core", "gc-api"],
  "conformance": ["core", "gc-api"],
};

export interface Manifest {
  version: string;
  exports: Record<string, string>;
  imports?: Record<string, string>;
  dependencies?: Record<string, string>;
}

export function readJson<T = Manifest>(path: string): T {
  return JSON.parse(Deno.readTextFileSync(inRepository(path)));
}

/** The files that users import, relative to the repository. */
export function publicEntryPoints(): string[] {
  return Object.keys(PACKAGES).map((name) => `packages/${name}/mod.ts`);
}
