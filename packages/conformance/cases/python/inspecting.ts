import type { PythonCase } from "../../suite/case.ts";
import { inPython, python } from "./define.ts";

const HAS = python`
  def has(objects, wanted):
      return any(each is wanted for each in objects)`;

/** One container of each kind, all holding `held`. */
const HOLDERS = python`
  import collections

  class Slotted(object):
      __slots__ = ("slot",)

  held, slotted = Slotted(), Slotted()
  slotted.slot = held
  holders = {
      "list": [held], "tuple": (held,), "dict value": {0: held}, "dict key": {held: 0},
      "set": {held}, "frozenset": frozenset([held]), "deque": collections.deque([held]),
      "slot": slotted,
  }`;

/** A hook cannot be removed, so this one records only while `events` runs. */
const EVENTS = python`
  import sys
  logs = []
  sys.addaudithook(lambda *event: logs and logs[0].append(event))

  def events(name, call):
      logs.append([])
      try:
          call()
      finally:
          log = logs.pop()
      return [arguments for event, arguments in log if event == name]`;

/** The functions that list objects, and their audit events. */
export const INSPECTING: readonly PythonCase[] = [
  ...inPython("get_objects.all", {
    "a-new-list": python`
      first = gc.get_objects()
      assert isinstance(first, list)
      assert gc.get_objects() is not first
      del first[:]`,
    "every-container": python`
      ${HOLDERS}
      listed = set(map(id, gc.get_objects()))
      missing = [kind for kind in holders if id(holders[kind]) not in listed]
      assert not missing`,
    "other-objects": python`
      class Plain(object):
          def method(self):
              yield self

      plain = Plain()
      others = [Plain, plain, plain.method, plain.method(), lambda: plain, ValueError(plain), gc]
      listed = set(map(id, gc.get_objects()))
      missing = [type(each).__name__ for each in others if id(each) not in listed]
      assert not missing`,
    "thousands-of-equals": python`
      equals = [[] for _ in range(5000)]
      missing = len(set(map(id, equals)) - set(map(id, gc.get_objects())))
      assert missing == 0`,
    "an-earlier-result": python`
      ${HAS}

      earlier = gc.get_objects()
      later = gc.get_objects()
      has_itself, has_earlier = has(later, later), has(later, earlier)
      del earlier[:], later[:]
      assert not has_itself
      assert has_earlier`,
    "nothing-untracked": python`
      atoms = [1.5, "text", b"bytes", 10 ** 30]
      listed = set(map(id, gc.get_objects()))
      untracked = [atom for atom in atoms if id(atom) in listed and not gc.is_tracked(atom)]
      assert not untracked`,
  }),
  ...inPython("get_objects.generation", {
    "by-keyword": python`
      ${HAS}

      gc.disable()
      young = []
      assert has(gc.get_objects(generation=0), young)
      assert not has(gc.get_objects(generation=1), young)
      assert not has(gc.get_objects(generation=2), young)
      assert has(gc.get_objects(generation=None), young)`,
    "a-list-without-itself": python`
      ${HAS}

      for generation in (0, 1, 2, None):
          result = gc.get_objects(generation)
          is_list, has_itself = isinstance(result, list), has(result, result)
          del result
          assert is_list and not has_itself, generation`,
  }),
  ...inPython("get_objects.young-and-old", {
    "by-keyword": python`
      ${HAS}

      gc.disable()
      young = []
      assert has(gc.get_objects(generation=0), young)
      assert gc.get_objects(generation=1) == []
      assert not has(gc.get_objects(generation=2), young)
      assert has(gc.get_objects(generation=None), young)`,
  }),

  ...inPython("get_referrers.direct", {
    "a-list": python`
      held = []
      assert isinstance(gc.get_referrers(held), list)`,
    "no-arguments": python`
      assert gc.get_referrers() == []`,
    "every-container": python`
      ${HOLDERS}
      listed = set(map(id, gc.get_referrers(held)))
      missing = [kind for kind in holders if id(holders[kind]) not in listed]
      assert not missing`,
    "any-argument": python`
      holders = [[[]] for _ in range(5)]
      listed = set(map(id, gc.get_referrers(*[holder[0] for holder in holders])))
      missing = [place for place in range(5) if id(holders[place]) not in listed]
      assert not missing`,
    "many-equal-holders": python`
      held = []
      holders = [[held] for _ in range(2000)]
      missing = len(set(map(id, holders)) - set(map(id, gc.get_referrers(held))))
      assert missing == 0`,
    "by-identity": python`
      ${HAS}

      held, equal = [], []
      holder, holder_of_equal = [held], [equal]
      assert has(gc.get_referrers(held), holder)
      assert not has(gc.get_referrers(held), holder_of_equal)`,
    "not-indirectly": python`
      ${HAS}

      held = []
      for inner in ([held], (held,), {0: held}):
          outer = [inner]
          assert not has(gc.get_referrers(held), outer), inner
          assert not has(gc.get_referrers(inner), held), inner`,
    "of-an-atom": python`
      ${HAS}

      atom = object()
      holder = [atom]
      assert has(gc.get_referrers(atom), holder)`,
  }),

  ...inPython("get_referrers.garbage", {
    "though-listed-before": python`
      gc.disable()
      held = []
      holder = {"held": held, "is the holder": True}
      holder["itself"] = holder
      gc.get_referrers(held)
      del holder
      gc.collect()
      dicts = [each for each in gc.get_referrers(held) if type(each) is dict]
      assert not any("is the holder" in each for each in dicts)`,
  }),
  ...inPython("get_referents.direct", {
    "a-new-list": python`
      holder = [[]]
      assert isinstance(gc.get_referents(holder), list)
      assert gc.get_referents(holder) is not holder
      assert isinstance(gc.get_referents((holder,)), list)`,
    "no-arguments": python`
      assert gc.get_referents() == []`,
    "every-container": python`
      ${HOLDERS}
      for kind, holder in holders.items():
          assert any(each is held for each in gc.get_referents(holder)), kind`,
    "any-argument": python`
      holders = [[[]] for _ in range(5)]
      listed = set(map(id, gc.get_referents(*holders)))
      missing = [place for place in range(5) if id(holders[place][0]) not in listed]
      assert not missing
      assert listed.isdisjoint(map(id, holders))`,
    "many-equal-items": python`
      holder = [[] for _ in range(2000)]
      missing = len(set(map(id, holder)) - set(map(id, gc.get_referents(holder))))
      assert missing == 0`,
    "not-through-a-container": python`
      ${HAS}

      held = []
      for inner in ([held], (held,), {0: held}):
          assert has(gc.get_referents([inner]), inner)
          assert not has(gc.get_referents([inner]), held), inner`,
    "among-atoms": python`
      held = []
      assert any(each is held for each in gc.get_referents(1, "text", None, [held], 2.5))`,
  }),

  ...inPython("audit.events", {
    "each-generation": python`
      ${EVENTS}

      for number in (0, 1, 2):
          assert events("gc.get_objects", lambda: gc.get_objects(number)) == [(number,)]
          assert events("gc.get_objects", lambda: gc.get_objects(generation=number)) == [(number,)]
      assert len(events("gc.get_objects", lambda: gc.get_objects())) == 1`,
    "referrers-in-one-tuple": python`
      ${EVENTS}

      for objs in [(), (["one"],), (["one"], "two", 3)]:
          assert events("gc.get_referrers", lambda: gc.get_referrers(*objs)) == [(objs,)]`,
    "referents-in-one-tuple": python`
      ${EVENTS}

      for objs in [(), (["one"],), (["one"], "two", 3)]:
          assert events("gc.get_referents", lambda: gc.get_referents(*objs)) == [(objs,)]`,
  }),
];
