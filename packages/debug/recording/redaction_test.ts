import assert from "node:assert/strict";
import { redactCommand, redactRecord } from "./redaction.ts";

Deno.test("a command keeps only its executable's base name", () => {
  const commands: [string[], string[]][] = [
    [["/srv/venv/bin/python3.12", "-c", "login('secret')"], ["python3.12"]],
    [["gunicorn: worker [redis://me:secret@host/secret]"], ["gunicorn"]],
    [["--password=secret"], ["…"]],
    [[], []],
  ];
  for (const [command, expected] of commands) assert.deepEqual(redactCommand(command), expected);
});

Deno.test("a loss keeps only the recorder's own message, or an errno", () => {
  const { losses } = redactRecord({
    pid: 2,
    parent: 1,
    started: 0,
    command: [],
    samples: [],
    snapshots: [],
    damaged: [],
    stops: [],
    notes: [],
    losses: ["the disk is nearly full", "[Errno 13] Permission denied: 'secret'", "'secret'"],
  });
  assert.deepEqual(losses, ["the disk is nearly full", "[Errno 13] …", "…"]);
});
