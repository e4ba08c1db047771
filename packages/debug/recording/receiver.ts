// Writes the files of a recording from what the watchers send over a Unix socket, so that a
// watcher needs no access to the folder. Each connection carries one message:
//
//   timeline SERIES\n                          then lines to append to the timeline
//   snapshot SERIES NAME WRITER SECONDS\n      then the snapshot, or a last line `lost "CAUSE"`
//
// SERIES is the name of the process's folder. WRITER is the pid of the process that sends the
// snapshot, and SECONDS is its time limit.

import { Buffer } from "node:buffer";
import { once } from "node:events";
import * as fs from "node:fs";
import { createServer, type Server, type Socket } from "node:net";
import { cpus } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { messageOf } from "../errors.ts";
import { TIMELINE } from "./folder.ts";
import { isWriter, send } from "./processes.ts";

const OPENING = /^(?:timeline (\d+-\d+)|snapshot (\d+-\d+) (\d+-\w+) (\d+) (\d+))\n/;
const END_MARK = '{"end":true}\n';
const TAIL_BYTES = 4096;
/** This much of the disk is left for the program's own files. */
const RESERVED_BYTES = 2 ** 24;
const PRIVATE = 0o600;

export class Receiver {
  /** The names of the process folders created so far. */
  readonly series = new Set<string>();
  readonly #out: string;
  readonly #onTimeline: (text: string) => void;
  readonly #server: Server;
  /** A program that forks faster than snapshots are written would fill the machine with writers. */
  readonly #maxWriters = Math.max(32, 4 * cpus().length);
  readonly #messages = new Map<Socket, Promise<void>>();
  /** For each snapshot in transit, a function that aborts it and records the cause. */
  readonly #writers = new Set<(cause: string) => void>();

  /** `onTimeline` is called with each piece of text that is appended to a timeline. */
  constructor(out: string, onTimeline: (text: string) => void) {
    this.#out = out;
    this.#onTimeline = onTimeline;
    this.#server = createServer((socket) => {
      // A failure here, such as an unmounted disk, must not end the user's program.
      const message = this.#receive(socket.on("error", () => {})).catch(() => {}).finally(() => {
        socket.destroy();
        this.#messages.delete(socket);
      });
      this.#messages.set(socket, message);
    });
  }

  /** Any user who can reach the socket's folder may connect. */
  async listen(path: string): Promise<void> {
    await once(this.#server.listen(path), "listening");
    fs.chmodSync(path, 0o777);
  }

  get isWriting(): boolean {
    return this.#writers.size > 0;
  }

  async close(): Promise<void> {
    this.#server.close();
    for (const giveUp of this.#writers) giveUp("the recording was interrupted");
    for (const socket of this.#messages.keys()) socket.destroy();
    await Promise.all(this.#messages.values());
  }

  async #receive(socket: Socket): Promise<void> {
    const chunks: AsyncIterableIterator<Buffer> = socket[Symbol.asyncIterator]();
    // A watcher sends the opening line in one write.
    const first: Buffer = (await chunks.next()).value ?? Buffer.alloc(0);
    const opening = OPENING.exec(first.toString("latin1", 0, 200));
    if (!opening) return;
    const [line, timeline, series, name, writer, seconds] = opening;
    async function* body(): AsyncGenerator<Buffer> {
      yield first.subarray(line.length);
      yield* chunks;
    }
    if (timeline) {
      const pieces: Buffer[] = [];
      for await (const piece of body()) pieces.push(piece);
      return this.#append(timeline, Buffer.concat(pieces).toString());
    }
    let loss: string | undefined;
    const giveUp = (cause: string) => {
      loss ??= cause;
      if (isWriter(Number(writer))) send(Number(writer), "SIGKILL");
      socket.destroy();
    };
    const timer = setTimeout(
      () => giveUp(`its writer had not finished after ${seconds} s, and was killed`),
      Number(seconds) * 1000,
    );
    try {
      if (this.#writers.add(giveUp).size > this.#maxWriters) {
        throw new Error("too many snapshots were being written at once");
      }
      await saveSnapshot(body(), this.#folderOf(series!), `${name}.pygc.gz`);
    } catch (error) {
      giveUp(messageOf(error));
      this.#append(series!, `${JSON.stringify({ time: Date.now() / 1000, lost: loss })}\n`);
    } finally {
      clearTimeout(timer);
      this.#writers.delete(giveUp);
    }
  }

  /** A full disk may truncate a line, so each append starts with a newline. */
  #append(series: string, text: string): void {
    const path = join(this.#folderOf(series), TIMELINE);
    fs.appendFileSync(path, `\n${text.trimEnd()}`, { mode: PRIVATE });
    this.#onTimeline(text);
  }

  #folderOf(series: string): string {
    const folder = join(this.#out, series);
    if (!this.series.has(series)) fs.mkdirSync(folder, 0o700);
    this.series.add(series);
    return folder;
  }
}

/** Creates the file only if the snapshot is complete, and otherwise throws the cause. */
async function saveSnapshot(
  body: AsyncIterable<Buffer>,
  folder: string,
  name: string,
): Promise<void> {
  const draft = join(folder, `${name}.tmp`);
  let tail = Buffer.alloc(0);
  async function* checked(): AsyncGenerator<Buffer> {
    for await (const chunk of body) {
      const { bavail, bsize } = fs.statfsSync(folder);
      if (bavail * bsize < RESERVED_BYTES) throw new Error("the disk is nearly full");
      tail = Buffer.concat([tail, chunk.subarray(-TAIL_BYTES)]).subarray(-TAIL_BYTES);
      yield chunk;
    }
  }
  try {
    const file = fs.createWriteStream(draft, { mode: PRIVATE });
    await pipeline(checked(), createGzip({ level: 1, chunkSize: 2 ** 18 }), file);
    if (!tail.toString().endsWith(END_MARK)) {
      const cause = /\nlost (".*")$/.exec(tail.toString())?.[1];
      throw new Error(cause ? JSON.parse(cause) : "its writer crashed or was killed");
    }
    fs.renameSync(draft, join(folder, name));
  } finally {
    fs.rmSync(draft, { force: true });
  }
}
