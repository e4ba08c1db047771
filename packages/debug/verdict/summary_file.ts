// Caches a large snapshot's summary in a file beside it, so the snapshot is analysed only once.

import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { writeFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { messageOf } from "../errors.ts";
import { MIN_SUMMARISED_BYTES, type SnapshotFile, summaryPath } from "../recording/folder.ts";
import { loadSnapshot, type RedactOptions } from "../snapshot/files.ts";
import { PRIVATE } from "../snapshot/privacy.ts";
import { textOf } from "../snapshot/reading.ts";
import { graphOf } from "../snapshot/snapshot.ts";
import { replaceFile } from "../snapshot/writing.ts";
import { summarise, Summary } from "./summary.ts";

const FORMAT = "pygc-summary";
/**
 * Increment this whenever a summary's contents change. A cached file of another version is rebuilt.
 */
const VERSION = 1;
const MAX_BYTES = 2 ** 26;

export interface SummaryOptions extends RedactOptions {
  /** Called with the reason if a summary cannot be cached, as in a read-only folder. */
  readonly onUnsaved?: (message: string) => void;
}

export async function summaryOf(file: SnapshotFile, options: SummaryOptions): Promise<Summary> {
  const { redact = false, onUnsaved } = options;
  const analyse = async () => summarise(graphOf(await loadSnapshot(file.path, { redact })));
  if (file.size < MIN_SUMMARISED_BYTES) return analyse();
  const path = summaryPath(file, redact);
  const header = { format: FORMAT, version: VERSION, sha1: await digestOf(file.path), redact };
  const saved = await readSummary(path, header);
  if (saved) return saved;
  const summary = await analyse();
  const bytes = gzipSync(JSON.stringify({ ...header, ...summary }));
  await replaceFile(path, (temporary) => writeFile(temporary, bytes), PRIVATE)
    .catch((error) => onUnsaved?.(messageOf(error)));
  return summary;
}

async function digestOf(path: string): Promise<string> {
  const hash = createHash("sha1");
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  return hash.digest("hex");
}

/** Returns `undefined` if the cache file is missing, damaged or stale, so that it is rebuilt. */
async function readSummary(path: string, header: object): Promise<Summary | undefined> {
  try {
    let text = "";
    for await (const piece of textOf(path, { maxBytes: MAX_BYTES })) text += piece;
    const isCurrent = text.startsWith(`${JSON.stringify(header).slice(0, -1)},`);
    return isCurrent ? Summary.parse(JSON.parse(text)) : undefined;
  } catch {
    return undefined;
  }
}
