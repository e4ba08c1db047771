// Node and Deno change what they inherit as they start. This finds what the command would have
// inherited without us, as far as /proc still shows it.

import { closeSync } from "node:fs";
import { constants } from "node:os";
import { basename } from "node:path";
import process from "node:process";
import { linkOf, namesIn, signalMask, textOf } from "./processes.ts";

/** `nohup` ignores the first, and a shell the others for a job in the background. */
const OFTEN_IGNORED = ["SIGHUP", "SIGINT", "SIGQUIT"] as const;

/**
 * The descriptors above 2 that Node would close for the command. Deno passes them on by itself.
 * Call this before anything is opened: Node's own are then its event loops' and their pipes.
 */
export function inheritedDescriptors(): number[] {
  if (process.versions.deno || process.platform !== "linux") return [];
  const targets = new Map(
    namesIn("/proc/self/fd").map((name) => [Number(name), linkOf(`/proc/self/fd/${name}`)] as const)
      .filter(([, target]) => target !== ""),
  );
  const ofLoops = [...targets.keys()].filter((each) => targets.get(each)!.startsWith("anon_inode"));
  const [first, last] = [Math.min(...ofLoops), Math.max(...ofLoops)];
  const isOwnPipe = (target: string) =>
    target.startsWith("pipe:") &&
    [...targets].filter(([each, other]) => each > first && other === target).length === 2;
  return [...targets].filter(([each, target]) =>
    each > 2 && each < last && !ofLoops.includes(each) && (each < first || !isOwnPipe(target))
  ).map(([each]) => each);
}

/** Whoever reads the other end of one of these must see the end when the command closes it. */
export function closeDescriptors(descriptors: readonly number[]): void {
  for (const each of descriptors) closeSync(each);
}

/**
 * The words that start a command with the signals ignored that we were started with ignored. Call
 * this before listening for any signal, at which Deno handles SIGHUP too.
 */
export function ignoringSignals(): string[] {
  // Node has reset its own, so there the parent's count, and the name that a shell ran.
  const mask = signalMask(process.versions.deno ? process.pid : process.ppid, "SigIgn");
  const isUnderNohup = !process.versions.deno && basename(process.env._ ?? "") === "nohup";
  const ignored = OFTEN_IGNORED.filter((name) =>
    name === "SIGHUP" ? isUnderNohup || mask(name) : process.versions.deno && mask(name)
  ).map((name) => constants.signals[name]);
  if (ignored.length === 0) return [];
  return ["/bin/sh", "-c", `trap '' ${ignored.join(" ")}; exec "$@"`, "pygc-debug"];
}

/** What to tell the user if the runtime seems to have raised the limit on open files. */
export function adviceOnFileLimit(): string | undefined {
  const [ours, parents] = [process.pid, process.ppid].map((pid) =>
    Number(/^Max open files +(\d+)/m.exec(textOf(`/proc/${pid}/limits`))?.[1])
  );
  if (!(parents! < ours!)) return undefined;
  return `${process.versions.deno ? "Deno" : "Node"} raised the command's limit on open files to ` +
    `${ours}. To keep ${parents}, write: -- prlimit --nofile=${parents}: COMMAND`;
}
