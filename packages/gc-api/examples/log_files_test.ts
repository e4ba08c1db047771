import assert from "node:assert/strict";
import { createGc } from "@pygc/gc-api";
import { logTo, openFile } from "./log_files.ts";

Deno.test("logs in a dead cycle write all their lines before their files close", async () => {
  const folder = await Deno.makeTempDir();
  const errors: unknown[] = [];
  const gc = createGc("3.12", { unraisableHook: ({ error }) => errors.push(error) });
  const handles = [];
  {
    using requestsFile = await openFile(gc.heap, `${folder}/requests`);
    using errorsFile = await openFile(gc.heap, `${folder}/errors`);
    using requests = logTo(requestsFile);
    using failures = logTo(errorsFile).hold(requests);
    requests.hold(failures);
    requests.value.push("GET /", "GET /missing");
    failures.value.push("404");
    handles.push(requestsFile.value, errorsFile.value);
  }
  await gc.heap.settled();
  for (const handle of handles) assert.equal((await handle.stat()).size, 0);

  gc.collect();
  await gc.heap.settled();
  assert.equal(await Deno.readTextFile(`${folder}/requests`), "GET /\nGET /missing\n");
  assert.equal(await Deno.readTextFile(`${folder}/errors`), "404\n");
  for (const handle of handles) await assert.rejects(handle.stat());
  assert.deepEqual([errors, gc.heap.size], [[], 0]);
  await Deno.remove(folder, { recursive: true });
});
