// The Python that runs in the program. Paths go in as hex, so that they stay text.

import { Buffer } from "node:buffer";
import { attachedSource, pythonSource } from "../python/sources.ts";

export interface Request {
  readonly folder: string;
  /** Random. It is in the name of each file, so that no other file can pass for one of them. */
  readonly token: string;
  /** In milliseconds since 1970. */
  readonly deadline: number;
  readonly isGzipped: boolean;
  /** Whether the program writes the snapshot itself where there is no safe fork. */
  readonly mayPause?: boolean;
}

/**
 * What the main thread runs, perhaps in `__main__`. It binds no name there, since it gives
 * python/bootstrap.py a namespace of its own, and it prints no error.
 */
export async function bootstrap(
  { folder, token }: Pick<Request, "folder" | "token">,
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

/** What the bootstrap loads. `own` and `read` are the bootstrap's. */
export async function dumpingScript(
  { deadline, isGzipped, mayPause }: Omit<Request, "folder" | "token">,
): Promise<string> {
  const flags = [isGzipped, mayPause].map((flag) => flag ? "True" : "False").join(", ");
  return `${await attachedSource()}\nAttachment(own, ${deadline / 1000}, ${flags}).run(read)\n`;
}
