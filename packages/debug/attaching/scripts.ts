// The Python that runs in the program. Paths go in as hex, so that they stay text.

import { Buffer } from "node:buffer";
import { attachedSource } from "../python/sources.ts";

export interface Request {
  readonly folder: string;
  /** Random. It is in the name of each file, so that no other file can pass for one of them. */
  readonly token: string;
  /** In milliseconds since 1970. */
  readonly deadline: number;
  readonly isGzipped: boolean;
}

/**
 * What the main thread runs, perhaps long after the folder has gone, and perhaps in `__main__`:
 * so it binds no name, and loads only what is the program's user's own. A thread does the work,
 * since on the main thread we would catch what the program's signal handlers raise.
 */
export function bootstrap({ folder, token }: Pick<Request, "folder" | "token">): string {
  const prefix = Buffer.from(`${folder}/${token}.`).toString("hex");
  const loader = `import posix as P
def own(name,flags):
 f=P.open(prefix+name,flags|P.O_NOFOLLOW|P.O_NONBLOCK);s=P.fstat(f)
 if s.st_uid==P.geteuid() and s.st_mode==0o100600 and s.st_nlink==1:return f
 P.close(f);raise OSError('not a private file')
def read(name):
 with __import__('_io').FileIO(own(name,0)) as f:return f.read()
try:exec(read(b'py'))
except BaseException:pass
globals().clear()`;
  return `try:(lambda p,m:m('posix').stat(p+b'py') and m('_thread').start_new_thread(\
m('builtins').exec,(${JSON.stringify(loader)},{'prefix':p,'__name__':'pygc_dump'})))\
(b''.fromhex('${prefix}'),__import__)
except Exception:pass
`;
}

/** What the bootstrap loads. `own` and `read` are the bootstrap's. */
export async function dumpingScript(
  { deadline, isGzipped }: Pick<Request, "deadline" | "isGzipped">,
): Promise<string> {
  const call = `Attachment(own, ${deadline / 1000}, ${isGzipped ? "True" : "False"}).run(read)`;
  return `${await attachedSource()}\n${call}\n`;
}
