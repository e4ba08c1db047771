import { inRepository } from "../repository.ts";

export function released(path: string): string {
  return inRepository(`scripts/compatibility/v0_1_0/${path}`);
}

export function releasedLines(path: string): string[] {
  return Deno.readTextFileSync(released(path)).trimEnd().split("\n");
}
