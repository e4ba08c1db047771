// Node and Deno change their descriptors, signal dispositions and limits at startup. This module
// works out from /proc what the command would have inherited without pygc-debug.

import { constants } from "node:os";
import { basename } from "node:path";
import process from "node:process";
import { linkOf, namesIn, signalMask, textOf } from "./processes.ts";

/** `nohup` ignores SIGHUP, and a shell ignores SIGINT and SIGQUIT for a background job. */
const OFTEN_IGNORED = ["SIGHUP", "SIGINT", "SIGQUIT"] as const;

/**
 * Returns the inherited descriptors above 2, which Node would not pass to the command. Deno passes
 * them on by itself. Call this before opening anything, while Node's only descriptors of its own
 * are those of its event loops and their pipes.
 */
export function inheritedDescriptors(): number[] {
  if (process.versions.deno || process.platform !== "linux") return [];
  const targets = new Map(
    namesIn("/proc/self/fd").map((name) => [Number(name), linkOf(`/proc/self/fd/${name}`)] as const)
      .filter(([, target]) => target !== ""),
  );
  const loopFds = [...targets.keys()].filter((each) => targets.get(each)!.startsWith("anon_inode"));
  const [first, last] = [Math.min(...loopFds), Math.max(...loopFds)];
  const isOwnPipe = (target: string) =>
    target.startsWith("pipe:") &&
    [...targets].filter(([each, other]) => each > first && other === target).length === 2;
  return [...targets].filter(([each, target]) =>
    each > 2 && each < last && !loopFds.includes(each) && (each < first || !isOwnPipe(target))
  ).map(([each]) => each);
}

/**
 * Returns a command prefix that ignores the signals which were ignored when this process started.
 * Call this before adding any signal listener, because Deno then installs a SIGHUP handler too.
 */
export function ignoringSignals(): string[] {
  // Node resets its dispositions, so under Node we use the parent's, and the shell's `$_`.
  const mask = signalMask(process.versions.deno ? process.pid : process.ppid, "SigIgn");
  const isUnderNohup = !process.versions.deno && basename(process.env._ ?? "") === "nohup";
  const ignored = OFTEN_IGNORED.filter((name) =>
    name === "SIGHUP" ? isUnderNohup || mask(name) : process.versions.deno && mask(name)
  ).map((name) => constants.signals[name]);
  if (ignored.length === 0) return [];
  return ["/bin/sh", "-c", `trap '' ${ignored.join(" ")}; exec "$@"`, "pygc-debug"];
}

/** Returns advice for the user if the runtime seems to have raised the limit on open files. */
export function adviceOnFileLimit(): string | undefined {
  const [ours, parents] = [process.pid, process.ppid].map((pid) =>
    Number(/^Max open files +(\d+)/m.exec(textOf(`/proc/${pid}/limits`))?.[1])
  );
  if (!(parents! < ours!)) return undefined;
  return `${process.versions.deno ? "Deno" : "Node"} raised the command's limit on open files to ` +
    `${ours}. To keep ${parents}, write: -- prlimit --nofile=${parents}: COMMAND`;
}
