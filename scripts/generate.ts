// Rewrites the files that are derived from the code. A test fails when one is stale.

import { profilesPage } from "./profiles_page.ts";

export const GENERATED: Readonly<Record<string, () => string | Promise<string>>> = {
  "docs/profiles.md": profilesPage,
};

export function inRepository(path: string): URL {
  return new URL(`../${path}`, import.meta.url);
}

if (import.meta.main) {
  for (const [path, generate] of Object.entries(GENERATED)) {
    Deno.writeTextFileSync(inRepository(path), await generate());
  }
}
