// The private folder through which pygc-debug and the watched Pythons communicate. It is first on
// PYTHONPATH. python/pygc_dump/control.py is the other side.

import { Buffer } from "node:buffer";
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import process from "node:process";
import { messageOf, SnapshotError } from "../errors.ts";
import { signalMask } from "./processes.ts";

/** A Unix socket's path is limited to about 100 bytes, and ours adds 45 to its parent folder's. */
const MAX_PARENT_BYTES = 55;
const MAX_MARK_BYTES = 4096;

export interface ControlOptions {
  /** The settings that python/pygc_dump/watch/start.py reads. */
  readonly settings: Record<string, string | number>;
  /**
   * Whether a process that switches to another user can still use the folder. That user's other
   * processes cannot find it, since its name is random and only the command's environment has it.
   */
  readonly isShared?: boolean;
}

export class Control {
  readonly folder: string;

  /** `files` maps the name of each file to create to its text. */
  constructor(files: Record<string, string>, { settings, isShared = false }: ControlOptions) {
    const parent = parentFolder(isShared);
    let outer: string | undefined;
    try {
      outer = fs.mkdtempSync(join(parent, "pygc-"));
      this.folder = join(outer, randomBytes(12).toString("hex"));
      fs.mkdirSync(this.path("marks"), { recursive: true });
      const all = { ...files, settings: Object.entries(settings).flat().join("\0"), requests: "" };
      for (const [name, text] of Object.entries(all)) {
        fs.writeFileSync(this.path(name), text);
        fs.chmodSync(this.path(name), 0o644);
      }
      fs.chmodSync(this.path("marks"), 0o777);
      fs.chmodSync(this.folder, 0o755);
      if (isShared) fs.chmodSync(outer, 0o711);
    } catch (cause) {
      if (outer) fs.rmSync(outer, { recursive: true, force: true });
      throw new SnapshotError(`cannot write in ${parent}: ${messageOf(cause)}`, { cause });
    }
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  /** Under this environment each Python imports the folder's sitecustomize.py. */
  get environment(): Record<string, string | undefined> {
    const PYTHONPATH = [this.folder, process.env.PYTHONPATH].filter(Boolean).join(delimiter);
    return { ...process.env, PYTHONPATH };
  }

  /** Reads a mark: a small marker file through which a Python reports its state. */
  mark(name: string): string | undefined {
    // Another user's process may have created the mark, so it could be a symlink or a FIFO.
    const { O_RDONLY, O_NOFOLLOW = 0, O_NONBLOCK = 0 } = fs.constants;
    let file: number | undefined;
    try {
      file = fs.openSync(join(this.path("marks"), name), O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
      const bytes = Buffer.alloc(MAX_MARK_BYTES);
      return bytes.toString("utf8", 0, fs.readSync(file, bytes));
    } catch {
      return undefined;
    } finally {
      if (file !== undefined) fs.closeSync(file);
    }
  }

  /** The Pythons in which sitecustomize.py could not start pygc. */
  skipped(): { pid: number; executable: string; cause: string }[] {
    const names = fs.existsSync(this.path("marks")) ? fs.readdirSync(this.path("marks")) : [];
    return names.filter((name) => /^skipped-\d+$/.test(name)).flatMap((name) => {
      const [executable = "", cause] = this.mark(name)?.split("\n") ?? [];
      return cause ? { pid: Number(name.split("-")[1]), executable, cause } : [];
    });
  }

  /**
   * Whether only our handler delays the process's death by SIGTERM. A process that blocks the
   * signal, as for sigwait(), handles it itself.
   */
  endsOnSigterm(pid: number): boolean {
    return this.mark(`ends-on-sigterm-${pid}`) !== undefined &&
      !signalMask(pid, "SigBlk")("SIGTERM");
  }

  requestSnapshots(): Promise<void> {
    return fs.promises.appendFile(this.path("requests"), ".");
  }

  /** Stops any watchers that outlive the command. A watcher ends when this file is missing. */
  stopWatchers(): void {
    fs.rmSync(this.path("requests"), { force: true });
  }

  remove(): void {
    fs.rmSync(dirname(this.folder), { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Returns the temporary folder, or /tmp if a Python could not reach the socket there. */
function parentFolder(isShared: boolean): string {
  const usual = resolve(tmpdir());
  const fits = !usual.includes(delimiter) && Buffer.byteLength(usual) <= MAX_PARENT_BYTES;
  if (process.platform === "win32" || !fs.existsSync(usual)) return usual;
  if (fits && (!isShared || othersCanReach(usual))) return usual;
  try {
    fs.accessSync("/tmp", fs.constants.W_OK);
    return "/tmp";
  } catch {
    if (fits) return usual;
    throw new SnapshotError(
      `TMPDIR must have at most ${MAX_PARENT_BYTES} bytes and no "${delimiter}", or /tmp be writable`,
    );
  }
}

function othersCanReach(folder: string): boolean {
  return (fs.statSync(folder).mode & 0o001) !== 0 &&
    (folder === dirname(folder) || othersCanReach(dirname(folder)));
}
