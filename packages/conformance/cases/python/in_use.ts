// The places where only the interpreter holds an object. A tracing collector must know them all.

import type { PythonCase } from "../../suite/case.ts";
import { PYTHON_3 } from "../define.ts";
import { inPython, python } from "./define.ts";

/** The finalizer is outside the cycle, or Python 2 could never free it. */
function survives(program: string, module?: string): string {
  return python`
    ${module ? `import ${module}\n` : ""}import weakref

    class Cycle(object):
        def __init__(self):
            self.itself = self

    class Held(object):
        def __init__(self):
            self.finalized, self.cycle = False, Cycle()
            self.watched = weakref.ref(self.cycle)

        def __del__(self):
            self.finalized = True

    def collect(*ignored):
        [[] for _ in range(5000)]  # Enough to start an automatic collection.
        gc.collect()

    def check(held, *ignored):
        assert not held.finalized and held.watched() is held.cycle.itself

    ${program}`;
}

function survivesInPython3(program: string, module?: string) {
  return { profiles: PYTHON_3, source: survives(program, module) };
}

/** A generator whose first item is nowhere but in its consumer while the collection runs. */
function consumedBy(program: string, module?: string): string {
  return survives(
    python`
      def produce():
          yield Held()
          collect()
          yield Held()

      ${program}`,
    module,
  );
}

const PAUSE = "class Pause:\n    def __await__(self):\n        yield";

export const IN_USE: readonly PythonCase[] = inPython("collect.reachable", {
  "earlier-argument": survives("check(Held(), collect())"),
  "keyword-argument": survives("(lambda held, later: check(held))(held=Held(), later=collect())"),
  "star-argument": survives("check(*[Held()], **collect() or {})"),
  "left-operand": survives("Held.__add__ = check\nHeld() + collect()"),
  "method-receiver": survives("Held.method = check\nHeld().method(collect())"),
  "value-being-assigned": survives("box = {}\nbox[collect()] = Held()\ncheck(box[None])"),
  "value-being-unpacked": survives("box = {}\nbox[collect()], held = None, Held()\ncheck(held)"),
  "value-read-from-a-container": survives(python`
    box = {"key": Held()}
    check(box["key"], collect(box.clear()))`),
  "closure-cell": survives(python`
    read = (lambda local: lambda: local)(Held())
    collect()
    check(read())`),
  "bound-method": survives("Held.method = check\nbound = Held().method\ncollect()\nbound()"),
  "set-member": survives("members = {Held()}\ncollect()\ncheck(*members)"),
  "dict-key": survives("keys = {Held(): None}\ncollect()\ncheck(*keys)"),
  "tuple-iterator": survives("items = iter((Held(),))\ncollect()\ncheck(next(items))"),
  "local-of-a-finished-frame": survives(
    python`
      frame = (lambda local: sys._getframe())(Held())
      collect()
      check(frame.f_locals["local"])`,
    "sys",
  ),
  "half-built-list": survives("check([Held(), collect()][0])"),
  "half-built-tuple": survives("check((Held(), collect())[0])"),
  "half-built-dict": survives("check({0: Held(), 1: collect()}[0])"),
  "half-built-set": survives("check(*{Held(), collect()} - {None})"),
  "half-built-list-comprehension": survives("check([make() for make in (Held, collect)][0])"),
  "half-built-dict-comprehension": survives("check({f: f() for f in (Held, collect)}[Held])"),
  "inside-list": consumedBy("check(list(produce())[0])"),
  "inside-tuple": consumedBy("check(tuple(produce())[0])"),
  "inside-sorted": consumedBy("check(sorted(produce(), key=lambda held: 0)[0])"),
  "inside-max": consumedBy("check(max(produce(), key=lambda held: 0))"),
  "inside-reduce": consumedBy("functools.reduce(check, produce())", "functools"),
  "inside-zip": consumedBy("items = produce()\ncheck(list(zip(items, items))[0][0])"),
  "inside-filter": survives(python`
    def keep(held):
        del held
        return not collect()

    check(list(filter(keep, (Held() for _ in range(1))))[0])`),
  "inside-map": survivesInPython3("lazy = map(check, [Held()])\ncollect()\nnext(lazy)"),
  "sort-key": survives(python`
    Held.__lt__ = lambda self, other: check(self) or check(other)
    sorted(range(2), key=lambda number: collect() or Held())`),
  "list-being-sorted": survives(python`
    items = [(0,), (1, Held())]
    items.sort(key=lambda item: item[0] or collect() or 0)
    check(items[1][1])`),
  "for-iterator": survives(python`
    for held in [None, Held()]:
        collect()
    check(held)`),
  "with-manager": survives(python`
    Held.__enter__, Held.__exit__ = lambda self: None, check
    with Held():
        collect()`),
  "exception-being-raised": survives(python`
    try:
        try:
            raise ValueError(Held())
        finally:
            collect()
    except ValueError as error:
        check(error.args[0])`),
  "exception-being-handled": survives(
    python`
      try:
          raise ValueError(Held())
      except ValueError:
          collect()
          check(sys.exc_info()[1].args[0])`,
    "sys",
  ),
  "return-value-during-finally": survives(python`
    def make():
        try:
            return Held()
        finally:
            collect()

    check(make())`),
  "local-of-a-caller": survives("(lambda local: collect() or check(local))(Held())"),
  "class-being-built": survives(python`
    class Local(object):
        attribute = Held()
        (lambda: collect())()

    check(Local.attribute)`),
  "pending-decorator": survives(python`
    Held.__call__ = check

    @Held()
    def function(default=collect()):
        pass`),
  "function-being-decorated": survives(python`
    def decorate(function):
        collect()
        function()

    @decorate
    def function(default=Held()):
        check(default)`),
  "earlier-default": survives("(lambda first=Held(), second=collect(): check(first))()"),
  "self-during-init": survives(python`
    class Late(Held):
        def __init__(self):
            Held.__init__(self)
            del self
            collect()

    check(Late())`),
  "local-of-a-generator": survives(python`
    def generate(local):
        yield
        yield local

    generator = generate(Held())
    collect(next(generator))
    check(next(generator))`),
  "operand-across-a-yield": survives(python`
    def generate():
        yield Held(), (yield)

    generator = generate()
    collect(next(generator))
    check(next(generator)[0])`),
  "generator-delegated-to": survivesInPython3(python`
    def generate():
        yield from (held for held in [None, Held()])

    generator = generate()
    collect(next(generator))
    check(next(generator))`),
  "local-of-a-coroutine": survivesInPython3(python`
    ${PAUSE}

    async def wait(local):
        await Pause()
        check(local)

    for _ in wait(Held()).__await__():
        collect()`),
  "operand-across-an-await": survivesInPython3(python`
    ${PAUSE}

    async def wait():
        check(Held(), await Pause())

    for _ in wait().__await__():
        collect()`),
  "local-of-another-thread": survives(
    python`
      ready, collected, results = threading.Event(), threading.Event(), []

      def work():
          local = Held()
          ready.set()
          collected.wait(10)
          results.append(local)

      thread = threading.Thread(target=work)
      try:
          thread.start()
      except RuntimeError:
          skip("needs threads")
      collect(ready.wait(10))
      collected.set()
      thread.join()
      check(results[0])`,
    "threading",
  ),
  "thread-local": survives(
    "local = threading.local()\nlocal.held = Held()\ncollect()\ncheck(local.held)",
    "threading",
  ),
  "context-variable": survivesInPython3(
    python`
      def work(variable):
          variable.set(Held())
          collect()
          check(variable.get())

      contextvars.Context().run(work, contextvars.ContextVar("variable"))`,
    "contextvars",
  ),
});
