// The private folder through which pygc-debug and the Pythons under it talk. It is first on
// PYTHONPATH. python/pygc_dump/control.py is the other side.

import { Buffer } from "node:buffer";
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import process from "node:process";
import { messageOf, SnapshotError } from "../errors.ts";
import { blocksSigterm } from "./processes.ts";

/** A Unix socket's whole path may have little more than 100 bytes, and ours adds 45 to this. */
const MAX_PARENT_BYTES = 55;
const MAX_MARK_BYTES = 4096;

export interface ControlOptions {
  /** For python/pygc_dump/watch/start.py. */
  readonly settings: Record<string, string | number>;
  /**
   * Whether a process that changes to another user can still use the folder. Other processes of
   * that user cannot, since its name is random and only the command's environment has it.
   */
  readonly isShared?: boolean;
}

export class Control {
  readonly folder: string;

  /** `files` are by name. */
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

  /** A mark is a small file whose presence tells the other processes a fact. */
  mark(name: string): string | undefined {
    // A process of another user may have made it, so it is not trusted to be a plain file.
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

  /** Whether the process has no handler for SIGTERM but ours. */
  endsOnSigterm(pid: number): boolean {
    return this.mark(`ends-on-sigterm-${pid}`) !== undefined && !blocksSigterm(pid);
  }

  requestSnapshots(): Promise<void> {
    return fs.promises.appendFile(this.path("requests"), ".");
  }

  /** Watchers that outlive the command take no more snapshots. */
  stopWatchers(): void {
    fs.rmSync(this.path("requests"), { force: true });
  }

  remove(): void {
    fs.rmSync(dirname(this.folder), { recursive: true, force: true, maxRetries: 3 });
  }
}

/** The temporary folder, or /tmp where that would keep a Python from reaching us. */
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
