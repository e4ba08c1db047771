// A cycle through each kind of holder that the language and its library have.

import type { PythonCase } from "../../suite/case.ts";
import { PYTHON_3 } from "../define.ts";
import { inPython, python } from "./define.ts";

/** `tie` is a function of that name, which puts its argument in a cycle. */
function freed(tie: string): string {
  return python`
    import weakref

    class Node(object):
        pass

    ${tie}

    def dead_cycle():
        node = Node()
        tie(node)
        return weakref.ref(node)

    ref = dead_cycle()
    for _ in range(3):
        gc.collect()
    assert ref() is None`;
}

function freedInPython3(tie: string) {
  return { profiles: PYTHON_3, source: freed(tie) };
}

/** For a holder that one expression makes. */
function heldBy(holder: string, module?: string): string {
  const tie = `def tie(node):\n    node.holder = ${holder}`;
  return (module ? `import ${module}\n` : "") + freed(tie);
}

function heldBySubclass(base: string, value = ""): string {
  return freed(python`
    class Subclass(${base}):
        pass

    def tie(node):
        node.holder = Subclass(${value})
        node.holder.attribute = node`);
}

export const CYCLES: readonly PythonCase[] = inPython("collect.full", {
  "through-a-class": freed(python`
    def tie(node):
        class Local(Node):
            instance = node
        node.__class__ = Local`),
  "through-a-base-class": freed(python`
    def tie(node):
        class Base(object):
            attribute = node

        class Derived(Base):
            pass
        node.holder = Derived`),
  "through-a-metaclass": freed(python`
    def tie(node):
        class Meta(type):
            attribute = node
        node.holder = Meta("Local", (object,), {})`),
  "through-a-class-cell": freedInPython3(python`
    def tie(node):
        class Local:
            attribute = node

            def method(self):
                return super()
        node.holder = Local.method`),
  "through-slots": freed(python`
    class Slotted(object):
        __slots__ = ("slot",)

    def tie(node):
        node.holder = Slotted()
        node.holder.slot = node`),
  "through-a-default": heldBy("lambda default=node: default"),
  "through-a-keyword-default": {
    profiles: PYTHON_3,
    source: heldBy("lambda *, default=node: default"),
  },
  "through-an-annotation": freedInPython3(python`
    def tie(node):
        def function(argument: node):
            pass
        node.holder = function`),
  "through-a-function-attribute": freed(python`
    def tie(node):
        node.holder = lambda: None
        node.holder.attribute = node`),
  "through-function-globals": heldBy(`eval("lambda: None", {"node": node})`),
  "through-a-closure": heldBy("lambda: node"),
  "through-a-recursive-closure": freed(python`
    def tie(node):
        def recursive():
            return recursive(), node`),
  "through-a-bound-method": freed(python`
    def tie(node):
        Node.method = lambda self: None
        node.holder = node.method`),
  "through-a-built-in-method": heldBy("[node].append"),
  "through-a-method-wrapper": heldBy("[node].__len__"),
  "through-super": heldBy("super(Node, node)"),
  "through-an-unstarted-generator": heldBy("(item for item in [node])"),
  "through-a-suspended-generator": freed(python`
    def generate(local):
        yield

    def tie(node):
        node.holder = generate(node)
        next(node.holder)`),
  "through-a-generator-with-finally": freedInPython3(python`
    def generate(local):
        try:
            yield
        finally:
            del local

    def tie(node):
        node.holder = generate(node)
        next(node.holder)`),
  "through-a-delegating-generator": freedInPython3(python`
    def generate(box):
        yield from [None, box.pop()]

    def tie(node):
        node.holder = generate([node])
        next(node.holder)`),
  "through-a-coroutine": freedInPython3(python`
    async def wait(local):
        await local

    def tie(node):
        Node.__await__ = lambda self: iter([None])
        node.holder = wait(node)
        node.holder.send(None)`),
  "through-an-async-generator": freedInPython3(python`
    async def generate(local):
        yield

    def tie(node):
        node.holder = generate(node)
        list(node.holder.asend(None))`),
  "through-a-frame": "import sys\n" + freed(python`
    def tie(node):
        node.holder = sys._getframe()`),
  "through-a-calling-frame": heldBy("(lambda: sys._getframe())()", "sys"),
  "through-exception-args": heldBy("ValueError(node)"),
  "through-an-exception-context": freedInPython3(python`
    def tie(node):
        node.holder = ValueError()
        node.holder.__context__ = KeyError(node)`),
  "through-an-exception-cause": freedInPython3(python`
    def tie(node):
        node.holder = ValueError()
        node.holder.__cause__ = KeyError(node)`),
  "through-a-caught-exception": freedInPython3(python`
    def tie(node):
        try:
            raise ValueError
        except ValueError as error:
            node.holder = error`),
  "through-a-traceback": "import sys\n" + freed(python`
    def tie(node):
        try:
            raise ValueError
        except ValueError:
            node.holder = sys.exc_info()[2]`),
  "through-a-module": "import types\n" + freed(python`
    def tie(node):
        node.holder = types.ModuleType("local")
        node.holder.attribute = node`),
  "through-a-dict-key": heldBy("{node: None}"),
  "through-a-dict-view": { profiles: PYTHON_3, source: heldBy("{0: node}.values()") },
  "through-a-frozenset": heldBy("frozenset([node])"),
  "through-a-deque": heldBy("collections.deque([node])", "collections"),
  "through-an-ordered-dict": heldBy("collections.OrderedDict(key=node)", "collections"),
  "through-a-default-factory": heldBy("collections.defaultdict(lambda: node)", "collections"),
  "through-a-partial": heldBy("functools.partial(id, node)", "functools"),
  "through-a-property": heldBy("property(lambda self: node)"),
  "through-a-staticmethod": heldBy("staticmethod(lambda self: node)"),
  "through-a-classmethod": heldBy("classmethod(lambda self: node)"),
  "through-a-list-iterator": heldBy("iter([node])"),
  "through-a-tuple-iterator": heldBy("iter((node,))"),
  "through-a-dict-iterator": heldBy("iter({0: node})"),
  "through-a-set-iterator": heldBy("iter({node})"),
  "through-an-iterator-sentinel": heldBy("iter(int, node)"),
  "through-stacked-iterators": heldBy("enumerate(zip(filter(None, reversed([node]))))"),
  "through-itertools": heldBy("itertools.chain(itertools.repeat(node))", "itertools"),
  "through-a-slice": { profiles: PYTHON_3, source: heldBy("slice(node)") },
  "through-a-weakref-callback": heldBy("weakref.ref(Node, lambda ref: node)"),
  "through-an-int-subclass": heldBySubclass("int", "1"),
  "through-a-str-subclass": heldBySubclass("str", `"text"`),
  "through-a-tuple-subclass": heldBySubclass("tuple", "[1]"),
  "through-a-list-subclass": heldBySubclass("list"),
  "through-a-dict-subclass": heldBySubclass("dict"),
});
