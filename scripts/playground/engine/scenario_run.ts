// This module runs a scenario on one profile, and records a frame after each step.

import {
  type Adapter,
  pygcAdapter,
  runScenario,
  type Scenario,
  type ScenarioState,
} from "@pygc/conformance";
import type { Gc, GcObject, ProfileName } from "@pygc/gc-api";
import type { Span } from "../python/syntax.ts";
import { attributeDictOf, type Identity, Inspector, type Root } from "./inspector.ts";
import type { Frame, Run } from "./run.ts";
import { describeEvent } from "./scenario_events.ts";

type HeapView = Pick<Frame, "objects" | "undrawn">;

/** `spans` gives the place of each step in the scenario's listing. */
export function recordScenario(
  profile: ProfileName,
  scenario: Scenario,
  spans: readonly Span[],
): Run {
  const recorder = new Recorder(profile);
  const { trace, stopped } = runScenario(recorder.adapter, scenario, {
    afterStep: (_, state) => recorder.record(state),
  });
  const { views, inspector } = recorder;
  const error = stopped?.replace(/^step \d+: /, "");
  const diagnostics = error ? [{ from: 0, to: 0, ...spans[views.length], message: error }] : [];
  const failed = error ? [{ objects: [], undrawn: 0, ...views.at(-1), error }] : [];
  const events = Map.groupBy(trace, (entry) => Number.parseInt(entry));
  const frames = [...views, ...failed].map((view, index) => ({
    ...view,
    output: "",
    events: events.get(index)?.map((entry) => describeEvent(entry.replace(/^\d+ /, ""))) ?? [],
  }));
  return { areas: inspector.areas, frames, diagnostics };
}

/** The recorder's adapter keeps the inspector's calls from reaching the scenario's audit hook. */
class Recorder {
  readonly adapter: Adapter<GcObject>;
  readonly views: HeapView[] = [];
  inspector!: Inspector;
  #gc!: Gc;
  #sizeAtStart = 0;
  #isInspecting = false;

  constructor(profile: ProfileName) {
    const plain = pygcAdapter(profile);
    this.adapter = {
      ...plain,
      start: (sinks) => {
        const heap = plain.start(sinks);
        this.#gc = heap.gc as Gc;
        this.#sizeAtStart = this.#gc.heap.size;
        this.inspector = new Inspector(this.#gc);
        return {
          ...heap,
          addAuditHook: (hook) =>
            heap.addAuditHook!((...event) => this.#isInspecting || hook(...event)),
        };
      },
    };
  }

  record({ labels, variables, kept }: ScenarioState<GcObject>): void {
    const drawn = liveIdentitiesOf(labels);
    const roots = [...variables, ...kept.map((object): Root => ["kept", object])];
    this.#isInspecting = true;
    const objects = this.inspector.describe(drawn, roots);
    this.#isInspecting = false;
    const dicts = [...drawn.keys()].filter(attributeDictOf).length;
    const undrawn = this.#gc.heap.size - this.#sizeAtStart - drawn.size - dicts;
    this.views.push({ objects, undrawn });
  }
}

/** A scenario may reuse a label after deleting its variable, so an id also counts the uses. */
function liveIdentitiesOf(labels: ReadonlyMap<GcObject, string>): Map<GcObject, Identity> {
  const uses = new Map<string, number>();
  const identities = new Map<GcObject, Identity>();
  for (const [object, label] of labels) {
    uses.set(label, (uses.get(label) ?? 0) + 1);
    if (object.refcount > 0) identities.set(object, { id: `${uses.get(label)} ${label}`, label });
  }
  return identities;
}
