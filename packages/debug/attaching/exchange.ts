// The private folder through which the program gets its script and hands back the snapshot.

import { randomBytes } from "node:crypto";
import { chmod, chown, mkdtemp, readFile, realpath, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { PRIVATE, statOf } from "../cli/common.ts";
import { messageOf, SnapshotError } from "../errors.ts";
import { helperSource } from "../python/sources.ts";
import { bootstrap, dumpingScript, type Request } from "./scripts.ts";
import type { Target } from "./target.ts";

/** With this mode another user can open files by name, but cannot list or replace them. */
const TRAVERSABLE = 0o711;
const OTHERS_MAY_TRAVERSE = 0o001;

export interface Progress {
  readonly hasStarted: boolean;
  readonly isDone: boolean;
  /** Warnings about the snapshot, to show to the user. */
  readonly notes: readonly string[];
  readonly failure?: string;
}

export class Exchange {
  readonly folder: string;
  /** A random part of each file's name, so that no other file can pass for one of ours. */
  readonly #token = randomBytes(8).toString("hex");
  readonly #target: Target;
  /** The Python code that makes the program load its script from this folder. */
  bootstrap = "";

  private constructor(folder: string, target: Target) {
    this.folder = folder;
    this.#target = target;
  }

  static async open(target: Target, request: Request): Promise<Exchange> {
    let exchange: Exchange | undefined;
    try {
      exchange = new Exchange(await mkdtemp(join(await realpath(tmpdir()), "pygc-")), target);
      const { folder } = exchange;
      if (target.uid !== process.geteuid!()) await chmod(folder, TRAVERSABLE);
      if (!canReach(target, folder)) {
        throw new SnapshotError(
          `process ${target.pid} cannot reach ${dirname(folder)}. ` +
            "Set TMPDIR to a folder that both can use, or attach from inside its container",
        );
      }
      exchange.bootstrap = await bootstrap({ folder, token: exchange.#token });
      await exchange.add("py", await dumpingScript(request));
      await exchange.add("helper", await helperSource());
      await exchange.add("status", "");
      await exchange.add("heap", "");
      return exchange;
    } catch (cause) {
      await exchange?.remove();
      if (cause instanceof SnapshotError) throw cause;
      throw new SnapshotError(`cannot use the folder ${tmpdir()}: ${messageOf(cause)}`, { cause });
    }
  }

  path(name: string): string {
    return join(this.folder, `${this.#token}.${name}`);
  }

  /** Creates a file that only the target's user can access, and returns its path. */
  async add(name: string, content: string): Promise<string> {
    const path = this.path(name), { uid, gid } = this.#target;
    await writeFile(path, content, { mode: PRIVATE, flag: "wx" });
    if (uid !== process.geteuid!()) await chown(path, uid, gid);
    return path;
  }

  async progress(): Promise<Progress> {
    const text = await readFile(this.path("status"), "utf8");
    return {
      hasStarted: text !== "",
      isDone: /^done\n/m.test(text),
      notes: [...text.matchAll(/^note (.*)\n/gm)].map(([, note]) => note!),
      failure: /^failed (.*)\n/m.exec(text)?.[1],
    };
  }

  /** Removes the script and the snapshot, so that the bootstrap does nothing from now on. */
  async revoke(): Promise<void> {
    for (const name of ["py", "helper", "status", "heap"]) {
      await rm(this.path(name), { force: true });
    }
  }

  remove(): Promise<void> {
    return rm(this.folder, { recursive: true, force: true });
  }
}

function canReach({ pid, uid }: Target, folder: string): boolean {
  // The folder's name is new and random, so a folder of that name under the target's root is ours.
  if (!statOf(`/proc/${pid}/root${folder}`)?.isDirectory()) return false;
  for (let each = folder; uid !== process.geteuid!() && each !== "/"; each = dirname(each)) {
    const found = statOf(each);
    if (!found || (found.uid !== uid && !(found.mode & OTHERS_MAY_TRAVERSE))) return false;
  }
  return true;
}
