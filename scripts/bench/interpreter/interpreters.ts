import type { Heap } from "@pygc/gc-api";
import { timed, type Workload, type Workloads } from "../workload.ts";
import { bareCounter } from "./bare_counter.ts";
import { evaluator } from "./counted.ts";
import { containers, hostTypes } from "./models.ts";
import { evaluatePlain } from "./plain.ts";
import { answer, type Expression, program } from "./program.ts";

/** About how many objects one run of the program makes. */
const OBJECTS_A_RUN = 150;

function interpreter(title: string, on: (heap: Heap) => (node: Expression) => unknown): Workload {
  const programs = Array.from({ length: 10 }, (_, k) => program(k));
  return {
    title,
    run(gc, size) {
      const evaluate = on(gc.heap);
      gc.enable();
      return timed(() => {
        for (let i = 0; i < size / OBJECTS_A_RUN; i++) {
          const k = i % programs.length;
          const result = evaluate(programs[k]!);
          if (result !== answer(k)) throw new Error(`${title}: ${result} is not ${answer(k)}`);
        }
      });
    },
  };
}

/** One whole program, four ways. The others are compared with the first. */
export const INTERPRETERS: Workloads = {
  "interpreter-plain": interpreter("On plain JS objects", () => evaluatePlain),
  "interpreter-bare": interpreter("On a bare counter, the limit", () => evaluator(bareCounter([]))),
  "interpreter-hosts": interpreter("With host types", (heap) => evaluator(hostTypes(heap))),
  "interpreter-containers": interpreter(
    "With built-in containers",
    (heap) => evaluator(containers(heap)),
  ),
};
