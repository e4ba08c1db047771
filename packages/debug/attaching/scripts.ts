// Builds the Python scripts that run in the target. Paths are hex-encoded, so none needs quoting.

import { Buffer } from "node:buffer";
import { pythonSource } from "../python/sources.ts";

export interface Request {
  /** In milliseconds since the Unix epoch. */
  readonly deadline: number;
  readonly isGzipped: boolean;
  /** Whether the program writes the snapshot itself where there is no safe fork. */
  readonly mayPause?: boolean;
}

/**
 * Returns the code that the main thread runs, possibly in `__main__`. The code gives
 * python/bootstrap.py a namespace of its own, so it binds no name there, and it prints no error.
 */
export async function bootstrap(
  { folder, token }: { folder: string; token: string },
): Promise<string> {
  const prefix = Buffer.from(`${folder}/${token}.`).toString("hex");
  const source = JSON.stringify(compact(await pythonSource("bootstrap")));
  const namespace = `{'__name__': 'pygc_dump', 'prefix': b''.fromhex('${prefix}')}`;
  return `try: __import__('builtins').exec(${source}, ${namespace})
except Exception: pass
`;
}

/** Drops comment lines and blank lines, and indents by one space, to fit a page's padding. */
function compact(python: string): string {
  return python.replace(/^ *(#.*)?\n/gm, "")
    .replace(/^( {4})+/gm, (indent) => " ".repeat(indent.length / 4));
}

/** Returns the script that the bootstrap loads. The bootstrap defines `own` and `read`. */
export async function dumpingScript(
  { deadline, isGzipped, mayPause }: Request,
): Promise<string> {
  const flags = [isGzipped, mayPause].map((flag) => flag ? "True" : "False").join(", ");
  const source = await pythonSource("attached");
  return `${source}\nAttachment(own, ${deadline / 1000}, ${flags}).run(read)\n`;
}
