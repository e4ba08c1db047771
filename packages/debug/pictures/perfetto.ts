// The Trace Event format, which Perfetto and chrome://tracing open. Its times are in microseconds.

import type { Judged } from "../verdict/judge.ts";
import { processTitle } from "./verdicts.ts";

export function toTraceEvents(processes: readonly Judged[]): string {
  const origin = Math.min(...processes.map(({ record }) => record.started));
  const micro = (seconds: number) => Math.max(0, Math.round(seconds * 1e6));
  const traceEvents = processes.flatMap(({ record, verdict }) => {
    const event = (ph: string, name: string, time: number, more: object) => (
      { ph, name, pid: record.pid, tid: record.pid, ts: micro(time - origin), ...more }
    );
    return [
      event("M", "process_name", origin, { args: { name: processTitle(record) } }),
      ...record.samples.flatMap(({ time, resident, pauses, snapshot }) => [
        ...resident ? [event("C", "resident size", time, { args: { bytes: resident } })] : [],
        ...snapshot ? [event("i", `snapshot ${snapshot}`, time, { s: "p" })] : [],
        ...pauses.map(([start, seconds, generation]) =>
          event("X", `collect generation ${generation}`, start, { dur: micro(seconds) })
        ),
      ]),
      ...verdict.explained.map(([time, bytes]) =>
        event("C", "explained size", time, { args: { bytes } })
      ),
    ];
  });
  return `${JSON.stringify({ traceEvents, displayTimeUnit: "ms" })}\n`;
}
