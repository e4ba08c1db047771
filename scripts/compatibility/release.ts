import { inRepository } from "../repository.ts";

export const RELEASES = ["v0_1_0", "ef9d458"] as const;
type Release = typeof RELEASES[number];

export function released(path: string, release: Release = "v0_1_0"): string {
  return inRepository(`scripts/compatibility/${release}/${path}`);
}

export function releasedLines(path: string, release?: Release): string[] {
  return Deno.readTextFileSync(released(path, release)).trimEnd().split("\n");
}
