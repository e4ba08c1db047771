// Removes the program's arguments and data from a recording's records as they are read.

import { REDACTED } from "../snapshot/redaction.ts";
import type { ProcessRecord } from "./folder.ts";

/** The recorder's own messages. Any other message comes from an exception and may hold secrets. */
const FIXED_LOSSES = [
  /^the disk is nearly full$/,
  /^too many snapshots were being written at once$/,
  /^its writer (had not finished after \d+ s, and was killed|crashed or was killed)$/,
  /^there is no safe fork: [\w :-]+$/,
  /^\d+ children in a row hung as they started, and were killed$/,
  /^the recording was interrupted$/,
  /^MemoryError$/,
];

/** Lists every field, so that adding a field is a type error until its redaction is decided. */
export function redactRecord(record: ProcessRecord): ProcessRecord {
  const { pid, parent, started, command, samples, losses, stops, notes, snapshots, damaged } =
    record;
  return {
    pid,
    parent,
    started,
    command: redactCommand(command),
    samples,
    losses: losses.map(redactLoss),
    stops,
    notes,
    snapshots,
    damaged,
  };
}

/**
 * Keeps only the executable's base name. A process that has set its title has its whole command
 * line in the first word, so that word is cut at its first space.
 */
export function redactCommand(command: readonly string[]): string[] {
  return command.slice(0, 1).map((word) => {
    const name = word.split(/\s/, 1)[0]!.replace(/^.*[\\/]/, "").replace(/:$/, "");
    return /^[\p{L}\p{N}_.+-]+$/u.test(name) ? name : REDACTED;
  });
}

function redactLoss(message: string): string {
  if (FIXED_LOSSES.some((pattern) => pattern.test(message))) return message;
  return (/^\[Errno \d+\] /.exec(message)?.[0] ?? "") + REDACTED;
}
