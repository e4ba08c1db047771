// What the page's two examples show, for every kind of value in them.

import type { PythonCase } from "../../suite/case.ts";
import { between } from "../define.ts";
import { inPython, python } from "./define.ts";

function untracked(values: string): string {
  return python`
    for value in ${values}:
        assert gc.is_tracked(value) is False, value`;
}

function tracked(values: string): string {
  return python`
    for value in ${values}:
        assert gc.is_tracked(value) is True, value`;
}

const NODE = "class Node(object):\n    pass";

function lazarus(base = ""): string {
  return python`
    risen = []

    class Lazarus${base && `(${base})`}:
        def __del__(self):
            risen.append(self)`;
}

/** A tracing collector may need more than one collection to get to a finalizer. */
const AWAIT_FINALIZERS = "for _ in range(3):\n    gc.collect()";

function finalizedOnceRisen(base: string): string {
  return python`
    ${lazarus(base)}

    lazarus = Lazarus()
    assert gc.is_finalized(lazarus) is False
    del lazarus
    ${AWAIT_FINALIZERS}
    assert gc.is_finalized(risen[0]) is True`;
}

export const EXAMPLES: readonly PythonCase[] = [
  ...inPython("is_tracked.atoms", {
    "integers": untracked("0, -1, 1000, 10 ** 30, True, False"),
    "floats-and-complex": untracked(`0.0, 1.5, float("inf"), float("nan"), 2j`),
    "strings": untracked(String.raw`"", "a", "a" * 1000, u"\u20ac", str(12345)`),
    "bytes": untracked(`b"", b"a", b"a" * 1000`),
    "singletons": untracked("None, Ellipsis, NotImplemented"),
    "held-by-a-cycle": python`
      cycle = [10 ** 30, 1.5, str(12345)]
      cycle.append(cycle)
      ${untracked("cycle[:3]")}`,
  }),
  ...inPython("is_tracked.containers", {
    "empty-list": "assert gc.is_tracked([]) is True",
    "lists": tracked("[[]], list([{}]), [[] for _ in range(100)]"),
    "dicts": tracked(`{"a": []}, dict(a=[]), {"a": 1, "b": []}, dict.fromkeys("ab", [])`),
    "dict-with-a-container-key": `${NODE}\n\nassert gc.is_tracked({Node(): 1}) is True`,
    "dict-given-a-container": python`
      stored, updated, defaulted = {"a": 1}, {"a": 1}, {"a": 1}
      stored["a"] = []
      updated.update(b=[])
      defaulted.setdefault("b", [])
      ${tracked("stored, updated, defaulted, stored.copy()")}`,
    "tuples": tracked("([],), (1, []), tuple([[]]), (([],),)"),
    "sets": `${NODE}\n\n${tracked("{Node()}, frozenset([Node()])")}`,
    "library-containers": python`
      from collections import OrderedDict, defaultdict, deque
      ${tracked("deque([[]]), OrderedDict(a=[]), defaultdict(list, a=[])")}`,
    "instances": python`
      ${NODE}

      empty, of_atoms, of_containers = Node(), Node(), Node()
      of_atoms.attribute, of_containers.attribute = 1, []
      ${tracked("empty, of_atoms, of_containers")}`,
    "instance-with-slots": python`
      class Slotted(object):
          __slots__ = ("slot",)

      instance = Slotted()
      instance.slot = []
      assert gc.is_tracked(instance) is True`,
    "instances-of-built-in-subclasses": python`
      for base in int, float, str, bytes, tuple, list, dict, set, frozenset, Exception:
          instance = type("Subclass", (base,), {})()
          instance.attribute = []
          assert gc.is_tracked(instance) is True, base`,
    "classes-and-functions": python`
      class Node(object):
          def method(self):
              yield self

      ${tracked("Node, lambda: None, Node().method, Node().method(), ValueError([])")}`,
    "survivors-of-each-kind": python`
      ${NODE}

      survivors = [], {"a": []}, ([],), Node()
      gc.collect()
      ${tracked("survivors")}`,
    "while-disabled": python`
      gc.disable()
      ${tracked(`[], {"a": []}`)}`,
  }),
  ...inPython("is_tracked.atomic-dict", {
    "empty": untracked("{}, dict()"),
    "display": untracked(`{"a": 1}, {1: "a"}, {None: 1.5, b"a": True, 2j: 10 ** 30}`),
    "constructor": untracked(`dict(a=1), dict([("a", 1)]), dict({"a": 1}), dict(zip("a", [1]))`),
    "comprehension": untracked("{key: 1 for key in range(1)}, {key: 1 for key in range(99)}"),
    "fromkeys": untracked(`dict.fromkeys("ab"), dict.fromkeys("ab", 1)`),
    "copy": `assert gc.is_tracked({"a": 1}.copy()) is False`,
    "unpacking": {
      profiles: between("3.8", "3.13-generational"),
      source: untracked(`{**{"a": 1}}, {**{"a": 1}, "b": 2}`),
    },
    "given-atoms": python`
      stored, updated, defaulted = {}, {}, {}
      stored["a"] = 1
      updated.update(a=1)
      defaulted.setdefault("a", 1)
      ${untracked("stored, updated, defaulted")}`,
  }),
  ...inPython("is_finalized.reports", {
    "new-object": `${lazarus()}\n\nassert gc.is_finalized(Lazarus()) is False`,
    "risen-object": finalizedOnceRisen(""),
    "risen-int": finalizedOnceRisen("int"),
    "risen-list": finalizedOnceRisen("list"),
    "risen-dict": finalizedOnceRisen("dict"),
    "risen-exception": finalizedOnceRisen("Exception"),
    "risen-by-count": {
      assumesRefcounting: true,
      source: python`
        ${lazarus()}

        Lazarus()
        assert gc.is_finalized(risen[0]) is True`,
    },
    "each-of-a-risen-cycle": python`
      ${lazarus()}

      first, second = Lazarus(), Lazarus()
      first.other, second.other = second, first
      del first, second
      ${AWAIT_FINALIZERS}
      assert [gc.is_finalized(each) for each in risen] == [True] * max(len(risen), 1)`,
    "stays-finalized": python`
      ${lazarus()}

      Lazarus()
      ${AWAIT_FINALIZERS}
      for attempt in range(3):
          assert gc.is_finalized(risen[0]) is True, attempt
          gc.collect()`,
    "not-its-living-twin": python`
      ${lazarus()}

      Lazarus.__eq__, Lazarus.__hash__ = lambda self, other: True, lambda self: 0
      twin = Lazarus()
      Lazarus()
      ${AWAIT_FINALIZERS}
      assert gc.is_finalized(risen[0]) is True
      assert gc.is_finalized(twin) is False`,
    "not-by-calling-del": python`
      ${lazarus()}

      lazarus = Lazarus()
      lazarus.__del__()
      assert gc.is_finalized(lazarus) is False`,
    "no-finalizer": python`
      ${NODE}

      values = 0, "a", None, object(), [], {}, {"a": []}, Node(), Node
      gc.collect()
      for value in values:
          assert gc.is_finalized(value) is False, value`,
  }),
];
