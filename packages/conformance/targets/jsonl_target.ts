import type { z } from "zod";
import type { Implementation } from "../adapter.ts";
import { InputError } from "../input_error.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { describeIssue } from "../scenario/schema.ts";
import {
  Child,
  type Launch,
  TargetError,
  unexpectedOutput,
  UnexpectedOutputError,
} from "./child.ts";
import { introduction, PROTOCOL_VERSION, response } from "./protocol.ts";
import type { Attempt, Target } from "./target.ts";

/** A program in any language that speaks JSON lines on stdin and stdout. */
export async function jsonlTarget(launch: Launch): Promise<Target> {
  const probe = new Child(launch);
  const implementation = await handshake(probe).catch((error) => {
    if (!(error instanceof TargetError)) throw error;
    throw new InputError(`the target did not introduce itself: it ${error.message}`);
  }).finally(() => probe[Symbol.dispose]());
  return {
    implementation,
    async *run(scenarios: readonly Scenario[]) {
      let done = 0;
      while (done < scenarios.length) {
        const child = new Child(launch);
        const first = done;
        try {
          await handshake(child);
          for (; done < scenarios.length; done++) yield await runOne(child, scenarios[done]!);
        } catch (error) {
          if (!(error instanceof TargetError)) throw error;
          // The output may belong to the previous case, so this case is retried in a new process.
          if (error instanceof UnexpectedOutputError && done > first) continue;
          done++;
          yield { error: `the target ${error.message}` };
        } finally {
          child[Symbol.dispose]();
        }
      }
    },
  };
}

async function handshake(child: Child): Promise<Implementation> {
  child.writeLine(JSON.stringify({ type: "hello", protocol: PROTOCOL_VERSION }));
  let line = "";
  // Lines before the first JSON object, such as a start-up banner, are ignored.
  while (!line.startsWith("{")) line = (await child.readLine()).trim();
  return parse(line, introduction);
}

async function runOne(child: Child, { id, thresholds, steps }: Scenario): Promise<Attempt> {
  child.resetDeadline();
  child.writeLine(asciiJson({ type: "run", id, thresholds, steps }));
  let line = "";
  while (line === "") line = (await child.readLine()).trim();
  const { id: answered, ...attempt } = parse(line, response);
  if (answered !== id) throw new TargetError(`answered for ${JSON.stringify(answered)}`);
  return attempt;
}

/** Escapes all but ASCII, since a target may decode stdin in a legacy code page on Windows. */
function asciiJson(data: unknown): string {
  return JSON.stringify(data).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function parse<T>(line: string, schema: z.ZodType<T>): T {
  let data: unknown;
  try {
    data = JSON.parse(line);
  } catch {
    throw unexpectedOutput(line);
  }
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  throw new TargetError(`${unexpectedOutput(line).message} (${describeIssue(result.error)})`);
}
