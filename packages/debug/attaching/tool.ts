import { spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";

/** How long a tool has after SIGTERM to restore the target process, before it gets SIGKILL. */
const GRACE_MS = 3000;

export interface Ending {
  readonly code: number | null;
  readonly killedBy: string | null;
  /** Both stdout and stderr. */
  readonly output: string;
}

/** Runs a tool in its own session, so that Ctrl-C cannot interrupt it halfway through a step. */
export async function runTool(
  [program, ...args]: readonly string[],
  { signal, ...options }: SpawnOptions & { signal: AbortSignal },
): Promise<Ending> {
  signal.throwIfAborted();
  const child = spawn(program!, args, {
    ...options,
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  let output = "";
  let timer: ReturnType<typeof setTimeout> | undefined;
  for (const each of [child.stdout, child.stderr]) each?.on("data", (text) => output += text);
  const end = () => {
    child.kill("SIGTERM");
    timer = setTimeout(() => child.kill("SIGKILL"), GRACE_MS);
  };
  signal.addEventListener("abort", end);
  try {
    const [code, killedBy] = await once(child, "close");
    return { code, killedBy, output };
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", end);
  }
}

export function lastLine({ output, code }: Ending): string {
  return output.trim().split("\n").at(-1) || `it exited with code ${code}`;
}
