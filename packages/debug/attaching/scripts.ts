// The Python that runs in the program. Paths go in as hex, so that they stay text.

import { Buffer } from "node:buffer";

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

/** What the bootstrap loads, with its `own` and `read`. It says how far it is in the status file. */
export function dumpingScript(
  { deadline, isGzipped }: Pick<Request, "deadline" | "isGzipped">,
): string {
  return `import sys
from time import time

def tell(line):
    """Returns whether the line is the file's first."""
    status = own(b"status", P.O_WRONLY | P.O_APPEND)
    try:
        return P.write(status, line.encode("utf-8", "replace") + b"\\n") == P.lseek(status, 0, 1)
    finally:
        P.close(status)

def tell_failure(error):
    try:
        tell("failed " + " ".join(f"{type(error).__name__}: {error}".split()))
    except OSError:
        pass

def write_heap(gather):
    try:
        if P.getpid() != PROGRAM:
            # A child ends by itself soon after nobody waits for it.
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM])
            signal.alarm(max(0, int(DEADLINE - time())) + 2)
            tell(f"writer {P.getpid()}")
        tables = gather()
        with sys.modules["_io"].open(own(b"heap", P.O_WRONLY), "wb") as file:
            tables.write(file, ${isGzipped ? "True" : "False"})
        tell("done")
    except BaseException as error:
        tell_failure(error)

PROGRAM, DEADLINE = P.getpid(), ${deadline / 1000}
# A call that an earlier attach left pending may run this too.
if time() < DEADLINE and tell("started"):
    try:
        ABSENT = {"__future__", "gc", "_opcode", "_opcode_metadata"}.difference(sys.modules)
        try:
            exec(read(b"helper"))
        finally:
            for each in ABSENT:
                sys.modules.pop(each, None)
        snapshot(write_heap, True)
    except BaseException as error:
        tell_failure(error)
`;
}
