// Forms that add a step to the end of the program. The worker judges it.

import type { ComponentChildren, JSX } from "preact";

type Fields = Readonly<Record<string, string>>;

const KINDS: Readonly<Record<string, (name: string) => unknown[]>> = {
  "object": (name) => ["object", name, null],
  "object with __del__": (name) => ["object", name, "log"],
  "object that resurrects": (name) => ["object", name, "resurrect"],
  "object with a __dict__": (name) => ["instance", name, null],
  "list": (name) => ["list", name],
  "dict": (name) => ["dict", name],
  "set": (name) => ["set", name],
  "tuple": (name) => ["tuple", name, [null, null, null]],
};
const WRAPPERS: Readonly<Record<string, (name: string, of: string) => unknown[]>> = {
  "weakref to": (name, of) => ["weakref", name, of, true],
  "tuple of": (name, of) => ["tuple", name, [of, null, null]],
};
const CALLS: Readonly<Record<string, unknown[]>> = {
  "collect()": ["collect", null],
  "collect(0)": ["collect", 0],
  "collect(1)": ["collect", 1],
  "freeze()": ["freeze"],
  "unfreeze()": ["unfreeze"],
  "enable()": ["call", "enable"],
  "disable()": ["call", "disable"],
  "set_threshold(2, 2, 2)": ["call", "set_threshold", 2, 2, 2],
  "get_threshold()": ["call", "get_threshold"],
  "get_count()": ["call", "get_count"],
  "get_stats()": ["get_stats"],
  "get_objects()": ["get_objects", null],
  "set_debug(DEBUG_SAVEALL)": ["set_debug", ["DEBUG_SAVEALL"]],
  "callbacks.append(logger)": ["add_callback", "logger", "log"],
};

export function Builder(
  { variables, mistake, add }: {
    variables: readonly string[];
    /** Repeated here for a narrow screen, where the listing is out of sight. */
    mistake?: string;
    add(step: unknown): void;
  },
): JSX.Element {
  const fresh = freshName(variables);
  const nameIn = ({ name }: Fields) => name!.trim() || fresh;
  const form = (action: string, stepOf: (fields: Fields) => unknown, inputs: ComponentChildren) => (
    <form
      aria-label={action}
      onSubmit={(event) => {
        event.preventDefault();
        add(stepOf(Object.fromEntries(new FormData(event.currentTarget)) as Fields));
        for (const input of event.currentTarget.querySelectorAll("input")) input.value = "";
      }}
    >
      {inputs}
      <button type="submit">{action}</button>
    </form>
  );
  const name = <input name="name" aria-label="Name" placeholder={fresh} autocomplete="off" />;
  const variable = (field: string) => <Select name={field} options={variables} />;
  return (
    <section class="builder" aria-label="Add a step">
      <h2>Add a step</h2>
      {form(
        "Make",
        (fields) => KINDS[fields.kind!]!(nameIn(fields)),
        <>
          {name}=<Select name="kind" options={Object.keys(KINDS)} />
        </>,
      )}
      {form(
        "Wrap",
        (fields) => WRAPPERS[fields.kind!]!(nameIn(fields), fields.target!),
        <>
          {name}=<Select name="kind" options={Object.keys(WRAPPERS)} />
          {variable("target")}
        </>,
      )}
      {form(
        "Link",
        ({ holder, slot, target }) => ["store", holder, Number(slot), target || null],
        <>
          {variable("holder")}slot<Select name="slot" options={["0", "1", "2"]} />=
          {/* The key keeps None from staying chosen just because it was once the only choice. */}
          <select key={variables.length > 0} name="target" aria-label="target">
            {variables.map((each) => <option key={each} value={each}>{each}</option>)}
            <option key="" value="">None</option>
          </select>
        </>,
      )}
      {form("Drop", ({ variable }) => ["del", variable], <>del{variable("variable")}</>)}
      {form(
        "Call",
        ({ call }) => CALLS[call!],
        <>
          gc.<Select name="call" options={Object.keys(CALLS)} />
        </>,
      )}
      {mistake && <p class="mistake" aria-hidden="true">A step cannot run: {mistake}.</p>}
    </section>
  );
}

function Select({ name, options }: { name: string; options: readonly string[] }): JSX.Element {
  return (
    <select name={name} aria-label={name} required>
      {options.map((each) => <option key={each} value={each}>{each}</option>)}
    </select>
  );
}

function freshName(taken: readonly string[]): string {
  for (let i = 0;; i++) {
    const name = String.fromCharCode(97 + i % 26) + (i < 26 ? "" : Math.floor(i / 26));
    if (!taken.includes(name)) return name;
  }
}
