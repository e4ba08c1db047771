import { Buffer } from "node:buffer";
import { readSnapshot, type Snapshot } from "../mod.ts";

export function sample(name: string): string {
  return Deno.readTextFileSync(new URL(name, import.meta.url)).replaceAll("\r\n", "\n");
}

export async function withFile<T>(
  content: string | Uint8Array,
  use: (path: string) => Promise<T>,
): Promise<T> {
  const path = Deno.makeTempFileSync();
  try {
    Deno.writeFileSync(path, Buffer.from(content));
    return await use(path);
  } finally {
    Deno.removeSync(path);
  }
}

export function read(content: string | Uint8Array): Promise<Snapshot> {
  return withFile(content, readSnapshot);
}
