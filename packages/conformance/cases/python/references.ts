// What get_referrers and get_referents say of each kind of holder.

import type { PythonCase } from "../../suite/case.ts";
import { type Profiles, PYTHON_3 } from "../define.ts";
import { inPython, python } from "./define.ts";

/** One reference, from `holder` to `item`. */
interface Reference {
  readonly profiles?: Profiles;
  readonly imports?: string;
  /** Makes `holder`. `item` is a `Node` until this says otherwise. */
  readonly setUp: string;
  /** Parts of the holder that may stand between the two. Reading one may create it. */
  readonly parts?: string;
}

const ATTRIBUTES = "holder.__dict__";

const REFERENCES_BY_KIND: Readonly<Record<string, Reference>> = {
  "instance-to-class": { setUp: "holder, item = item, Node" },
  "slotted-instance-to-class": {
    setUp: python`
      item = type("Slotted", (object,), {"__slots__": ("slot",)})
      holder = item()`,
  },
  "class-to-base": {
    setUp: `holder, item = type("Derived", (Node,), {}), Node`,
    parts: "holder.__bases__, holder.__mro__",
  },
  "class-to-metaclass": {
    setUp: python`
      item = type("Meta", (type,), {})
      holder = item("Local", (object,), {})`,
  },
  "attribute": { setUp: "holder = Node()\nholder.attribute = item", parts: ATTRIBUTES },
  "slot": {
    setUp: python`
      holder = type("Slotted", (object,), {"__slots__": ("slot",)})()
      holder.slot = item`,
  },
  "function-default": {
    setUp: "def holder(default=item):\n    pass\n",
    parts: "holder.__defaults__",
  },
  "function-attribute": {
    setUp: "def holder():\n    pass\n\nholder.attribute = item",
    parts: ATTRIBUTES,
  },
  "function-globals": { setUp: `item = {"a": []}\nholder = eval("lambda: a", item)` },
  "closure": {
    setUp: "holder = (lambda free: lambda: free)(item)",
    parts: "holder.__closure__, holder.__closure__[0]",
  },
  "cell": { setUp: "holder = (lambda free: lambda: free)(item).__closure__[0]" },
  "method-to-self": { setUp: "Node.method = lambda self: None\nholder = item.method" },
  "method-to-function": { setUp: "item = Node.method = lambda self: None\nholder = Node().method" },
  "built-in-method": { setUp: "item = [item]\nholder = item.append" },
  "generator-local": {
    setUp: python`
      def generate(local):
          yield
          yield local

      holder = generate(item)
      next(holder)`,
    parts: "holder.gi_frame",
  },
  "coroutine-local": {
    profiles: PYTHON_3,
    setUp: python`
      async def wait(local):
          await local
          return local

      Node.__await__ = lambda self: iter([None])
      holder = wait(item)
      holder.send(None)`,
    parts: "holder.cr_frame",
  },
  "async-generator-local": {
    profiles: PYTHON_3,
    setUp: "async def generate(local):\n    yield local\n\nholder = generate(item)",
    parts: "holder.ag_frame",
  },
  "frame-local": {
    imports: "sys",
    setUp: "holder = (lambda local: sys._getframe())(item)",
    parts: "holder.f_locals",
  },
  "exception-args": { setUp: "holder = ValueError(item)", parts: "holder.args" },
  "exception-context": {
    profiles: PYTHON_3,
    setUp: "holder = ValueError()\nitem = holder.__context__ = KeyError()",
  },
  "exception-cause": {
    profiles: PYTHON_3,
    setUp: "holder = ValueError()\nitem = holder.__cause__ = KeyError()",
  },
  "exception-to-traceback": {
    profiles: PYTHON_3,
    setUp: python`
      try:
          raise ValueError
      except ValueError as error:
          holder, item = error, error.__traceback__`,
  },
  "traceback-to-frame": {
    imports: "sys",
    setUp: python`
      def catch():
          try:
              raise ValueError
          except ValueError:
              return sys.exc_info()[2]

      holder = catch()
      item = holder.tb_frame`,
  },
  "module-attribute": {
    imports: "types",
    setUp: `holder = types.ModuleType("local")\nholder.attribute = item`,
    parts: ATTRIBUTES,
  },
  "dict-key": { setUp: "holder = {item: None}" },
  "set-member": { setUp: "holder = {item}" },
  "frozenset-member": { setUp: "holder = frozenset([item])" },
  "deque-item": { imports: "collections", setUp: "holder = collections.deque([item])" },
  "partial-argument": {
    imports: "functools",
    setUp: "holder = functools.partial(id, item)",
    parts: "holder.args",
  },
  "property-getter": { setUp: "holder = property(item)" },
  "iterator-to-list": { setUp: "item = [item]\nholder = iter(item)" },
  "slice-bound": { profiles: PYTHON_3, setUp: "holder = slice(item)" },
  "list-subclass-item": { setUp: `holder = type("Subclass", (list,), {})([item])` },
  "int-subclass-attribute": {
    setUp: `holder = type("Subclass", (int,), {})(1)\nholder.attribute = item`,
    parts: ATTRIBUTES,
  },
};

const NODE = python`
  class Node(object):
      pass

  def listed(found, *candidates):
      return any(each is candidate for each in found for candidate in candidates)

  item = Node()`;

/** For each kind: what `call` returns has `expected` in it, or else one of the parts. */
function eachKind(call: string, expected: string) {
  return Object.fromEntries(
    Object.entries(REFERENCES_BY_KIND).map(([kind, { imports, setUp, parts, ...rest }]) => {
      const source = python`
        ${imports ? `import ${imports}\n` : ""}${NODE}
        ${setUp}
        found = ${call}
        assert listed(found, ${parts ? `${expected}, ${parts}` : expected})`;
      return [kind, { ...rest, source }];
    }),
  );
}

/** Each of `holders` reaches `item`, but only by way of `box`. */
const INDIRECT_HOLDERS = python`
  ${NODE}
  box = [item]
  instance = Node()
  instance.attribute = box
  holders = {
      "instance": instance,
      "class": type("Local", (object,), {"attribute": box}),
      "default": lambda default=box: None,
      "closure": (lambda free: lambda: free)(box),
      "method": box.append,
      "generator": (each for each in [box]),
      "exception": ValueError(box),
  }`;

export const REFERENCES: readonly PythonCase[] = [
  ...inPython("get_referrers.direct", {
    ...eachKind("gc.get_referrers(item)", "holder"),
    "every-instance-of-a-class": python`
      ${NODE}
      instances = [Node() for _ in range(20)]
      for number, instance in enumerate(instances[10:]):
          setattr(instance, "attribute%d" % number, [])
      for attempt in "first", "second":
          found = gc.get_referrers(Node)
          assert all(listed(found, each) for each in instances), attempt`,
    "class-attribute": python`
      ${NODE}
      Node.class_attribute = item
      found = gc.get_referrers(item)
      namespaces = [each for each in found if type(each) is dict and "class_attribute" in each]
      assert listed(found, Node) or namespaces`,
    "no-indirect-holder": python`
      ${INDIRECT_HOLDERS}
      found = gc.get_referrers(item)
      assert listed(found, box)
      for kind, holder in holders.items():
          assert not listed(found, holder), kind`,
    "not-a-weakref": python`
      import weakref
      ${NODE}
      box, ref = [item], weakref.ref(item)
      found = gc.get_referrers(item)
      assert listed(found, box)
      assert not listed(found, ref)`,
  }),
  ...inPython("get_referents.direct", {
    ...eachKind("gc.get_referents(holder)", "item"),
    "class-attribute": python`
      ${NODE}
      Node.class_attribute = item
      found = gc.get_referents(Node)
      namespaces = [each for each in found if type(each) is dict and "class_attribute" in each]
      assert listed(found, item) or namespaces`,
    "no-indirect-item": python`
      ${INDIRECT_HOLDERS}
      assert listed(gc.get_referents(box), item)
      for kind, holder in holders.items():
          assert not listed(gc.get_referents(holder), item), kind`,
  }),
];
