import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const DENO: readonly string[] = [Deno.execPath(), "run", "-A"];

export function pathOf(inPackage: string): string {
  return fileURLToPath(new URL(`../${inPackage}`, import.meta.url));
}

/** Runs pygc-conformance to its end. */
export function conformance(
  ...args: string[]
): { status: number | null; stdout: string; stderr: string } {
  return spawnSync(DENO[0]!, [...DENO.slice(1), pathOf("main.ts"), ...args], { encoding: "utf8" });
}

/** A folder that goes at the end of the `using` block. */
export function scratch(): Disposable & {
  path(name: string): string;
  write(name: string, content: string | Uint8Array): string;
} {
  const folder = Deno.makeTempDirSync();
  return {
    path: (name) => `${folder}/${name}`,
    write(name, content) {
      Deno.writeFileSync(
        this.path(name),
        typeof content === "string" ? new TextEncoder().encode(content) : content,
      );
      return this.path(name);
    },
    [Symbol.dispose]: () => Deno.removeSync(folder, { recursive: true }),
  };
}
