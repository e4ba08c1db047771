"""Runs pygc's conformance scenarios on the Python that runs this file.

It is plain enough for Python 2.7, MicroPython and Skulpt, so its types are comments. Between steps
it allocates no container, since that would show in the collector's counts.
"""

import sys

MYPY = False
if MYPY:
    from typing import Any, Callable, Dict, List, Optional, Tuple  # noqa: F401


def optional_import(name):  # type: (str) -> Any
    try:
        return __import__(name)
    except Exception:
        return None


class MissingGcModule(object):
    pass


gc = optional_import("gc") or MissingGcModule()  # type: Any
weakref = optional_import("weakref")
testcapi = optional_import("_testcapi")

MAX_EVENTS = 100000
PLATFORM = getattr(sys, "platform", "unknown")
TEXT = type(u"")
EVENTS = []  # type: List[str]
KEPT = []  # type: List[Any]
FINALIZED = []  # type: List[str]
CYCLES = []  # type: List[Any]
# Bound once, since on old Pythons each method call makes an object.
record, keep, note_finalized = EVENTS.append, KEPT.append, FINALIZED.append


class Run(object):
    """The scenario that is running. Labels start with its mark, so that leftovers stay silent."""

    number = 0
    mark = u"none"
    step = ""
    audit = ""
    is_audited = False
    has_printed = False
    line = ""
    unfreed = 0
    frozen = 0
    stats = []  # type: List[Dict[str, int]]
    thresholds = None  # type: Any


def at(step):  # type: (int) -> None
    Run.step = "%d " % step
    if len(EVENTS) > MAX_EVENTS:
        raise OverflowError("more than " + str(MAX_EVENTS) + " events")


def emit(event):  # type: (str) -> None
    if Run.step and len(EVENTS) <= MAX_EVENTS:
        record(Run.step + event)


def show(word, value):  # type: (str, Any) -> None
    if value is None or value is True or value is False:
        emit(word + " " + str(value).lower())
    elif isinstance(value, tuple):
        show_all(word, [str(item) for item in value])
    else:
        emit(word + " " + ("ok" if isinstance(value, list) else str(value)))


def show_all(word, items):  # type: (str, List[str]) -> None
    emit(" ".join([word] + items))


def unmarked(text):  # type: (Any) -> Optional[str]
    if isinstance(text, TEXT) and text[:len(Run.mark)] == Run.mark:
        return text[len(Run.mark):]
    return None


def label_of(value):  # type: (Any) -> Optional[str]
    kind = type(value)
    if kind is list or kind is tuple:
        return unmarked(value[3]) if len(value) == 4 else None
    if kind is dict:
        return unmarked(value.get(3))
    if kind is set:
        return ([unmarked(item) for item in value if unmarked(item)] or [None])[0]
    return unmarked(getattr(value, "label", None)) if is_ours(value) else None


def is_ours(value):  # type: (Any) -> bool
    return issubclass(type(value), OUR_TYPES) or (
        type(value).__name__ == "instance" and isinstance(value, Instance)
    )


def labels(values):  # type: (Any) -> List[str]
    return [label for label in [label_of(value) for value in values] if label is not None]


def finalize(self):  # type: (Any) -> None
    label = unmarked(getattr(self, "label", None))
    if label is None or len(EVENTS) > MAX_EVENTS:
        return
    emit("finalize " + label)
    note_finalized(label)
    if self.action == "resurrect":
        keep(self)
    elif self.action == "unlink":
        self.s0 = None
        self.s1 = None
        self.s2 = None
    elif self.action == "collect":
        show("collect", gc.collect(0))
    elif self.action == "allocate":
        ring = new_list(label + "+")
        ring[0] = ring
    elif self.action == "peek":
        for held in (self.s0, self.s1, self.s2):
            if isinstance(held, Ref):
                deref(held)
    elif self.action == "watch":
        keep(new_weakref(label + "~", self, True))
    elif self.action == "throw":
        raise RuntimeError("thrown on purpose")


class Node(object):
    __slots__ = ("label", "action", "s0", "s1", "s2", "__weakref__")


class FinalizedNode(Node):
    __slots__ = ()
    __del__ = finalize


class LegacyNode(Node):
    __slots__ = ()
    __tp_del__ = finalize


class CountedNode(Node):
    __slots__ = ()

    def __del__(self):  # type: () -> None
        Run.unfreed -= 1


class Instance:
    pass


class FinalizedInstance(Instance):
    __del__ = finalize


class LegacyInstance(Instance):
    __tp_del__ = finalize


try:
    class Ref(weakref.ref):  # type: ignore
        """Plain weakrefs to one object are shared; those of a subclass never are."""

        __slots__ = ("label", "action", "target_label", "__dict__")
except Exception:
    weakref = None

    class Ref(object):  # type: ignore
        pass


OUR_TYPES = (Node, Instance, Ref)
HAS_LEGACY = hasattr(testcapi, "with_tp_del")
if HAS_LEGACY:
    testcapi.with_tp_del(LegacyNode)
    testcapi.with_tp_del(LegacyInstance)


def fill(made, label, action):  # type: (Any, str, Optional[str]) -> Any
    made.label = Run.mark + label
    made.action = action
    made.s0 = made.s1 = made.s2 = None
    return made


def new_object(label, action):  # type: (str, Optional[str]) -> Any
    kind = LegacyNode if action == "legacy" else FinalizedNode if action else Node
    return fill(kind(), label, action)


def new_instance(label, action):  # type: (str, Optional[str]) -> Any
    kind = LegacyInstance if action == "legacy" else FinalizedInstance if action else Instance
    return fill(kind(), label, action)


def new_list(label):  # type: (str) -> List[Any]
    return [None, None, None, Run.mark + label]


def new_dict(label):  # type: (str) -> Dict[int, Any]
    return {0: None, 1: None, 2: None, 3: Run.mark + label}


def new_set(label):  # type: (str) -> Any
    return {Run.mark + label}


def new_tuple(label, first, second, third):  # type: (str, Any, Any, Any) -> Any
    return (first, second, third, Run.mark + label)


def weakref_callback(ref):  # type: (Any) -> None
    label = unmarked(getattr(ref, "label", None))
    if label is not None:
        emit("callback " + label)
        if ref.action == "throw":
            raise RuntimeError("thrown on purpose")


def new_weakref(label, target, action):  # type: (str, Any, Any) -> Any
    ref = Ref(target, weakref_callback) if action else Ref(target)
    ref.label = Run.mark + label
    ref.action = action
    # The collector may have emptied the target by the time that it is read.
    ref.target_label = label_of(target)
    return ref


def deref(ref):  # type: (Any) -> None
    emit("deref " + ("none" if ref() is None else ref.target_label))


def store(holder, slot, value):  # type: (Any, int, Any) -> None
    if isinstance(holder, (list, dict)):
        holder[slot] = value
    elif isinstance(holder, set):
        old = [item for item in holder if not isinstance(item, TEXT) and item is not value]
        if value is not None:
            holder.add(value)
        if old:
            holder.remove(old[0])
    else:
        setattr(holder, "s" + str(slot), value)


def pop_all(owner):  # type: (List[Any]) -> None
    while owner and len(EVENTS) <= MAX_EVENTS:
        owner.pop()


def new_cycle(kind):  # type: (Any) -> Any
    node = kind()
    node.s0 = node
    return node


def cycles(count):  # type: (int) -> None
    while count > 0:
        CYCLES.append(new_cycle(Node))
        count -= 1


def churn(count, kept):  # type: (int, int) -> None
    newest = [None] * kept
    Run.unfreed = peak = 0
    for i in range(count):
        newest[i % kept] = new_cycle(CountedNode)
        Run.unfreed += 1
        if Run.unfreed > peak:
            peak = Run.unfreed
    del newest
    show("churn", peak)


def collect_times(generation, times):  # type: (int, int) -> None
    total = 0
    while times > 0:
        total += gc.collect(generation)
        times -= 1
    show("collect_times", total)


def attempt(name, action):  # type: (str, Callable[[], Any]) -> None
    try:
        show(name, action())
    except Exception as error:
        emit(name + " raises " + type(error).__name__)


def get_stats():  # type: () -> None
    was_enabled = gc.isenabled()
    gc.disable()
    show_all("get_stats", [
        str(now[key] - before[key])
        for now, before in zip(gc.get_stats(), Run.stats or gc.get_stats())
        for key in ("collections", "collected", "uncollectable")
    ])
    if was_enabled:
        gc.enable()


def unfreeze():  # type: () -> None
    gc.unfreeze()
    Run.frozen = 0


def lists_itself():  # type: () -> None
    objects = gc.get_objects()
    show("lists_itself", any([item is objects for item in objects]))


def add_callback(label, action):  # type: (str, str) -> None
    def callback(phase, info):  # type: (str, Dict[str, int]) -> None
        figures = [str(info[key]) for key in ("generation", "collected", "uncollectable")]
        show_all("gc_callback", [label, phase] + figures)
        if action == "throw":
            raise RuntimeError("thrown on purpose")
        if action == "collect":
            show("collect", gc.collect(0))
        if action == "keys":
            show_all("keys", sorted(info))
        if action == "rescue" and phase == "stop":
            for holder in list(gc.garbage):
                store(holder, 0, None)
            holder = None
            pop_all(gc.garbage)

    gc.callbacks.append(callback)


def audit_hook(event, args):  # type: (str, Any) -> None
    if Run.audit and event[:3] == "gc.":
        is_objects = isinstance(args[0], tuple)
        show_all("audit", [event] + (labels(args[0]) if is_objects else [str(args[0]).lower()]))
        if Run.audit == "veto":
            raise RuntimeError("vetoed on purpose")


def audit(action):  # type: (str) -> None
    if not Run.is_audited:
        sys.addaudithook(audit_hook)
    Run.is_audited = True
    Run.audit = action


def unraisable_hook(unraisable):  # type: (Any) -> None
    error = unraisable.exc_value
    emit("unraisable" if isinstance(error, RuntimeError) else "unraisable " + repr(error))


class Stderr(object):
    def write(self, text):  # type: (str) -> None
        lines = (Run.line + text).split("\n")
        Run.line = lines.pop()
        for line in lines:
            # Python 2 has no unraisable hook.
            is_unraisable = line.startswith("Exception RuntimeError")
            Run.has_printed = Run.has_printed or not is_unraisable
            emit("unraisable" if is_unraisable else "stderr " + line)

    def flush(self):  # type: () -> None
        pass


def printed():  # type: () -> None
    show("printed", Run.has_printed)
    Run.has_printed = False


def bias():  # type: () -> int
    """What sys.getrefcount adds to the count of a local variable."""
    local = Node()
    return sys.getrefcount(local) - 1 if hasattr(sys, "getrefcount") else 0


def quietly(name, *args):  # type: (str, Any) -> Any
    """Calls a function that the module may lack: only the cases about it are to fail."""
    try:
        return getattr(gc, name)(*args)
    except Exception:
        return None


def replace(name, value):  # type: (str, Any) -> bool
    try:
        setattr(sys, name, value)
        return True
    except Exception:
        return False


BIAS = bias()
DEFAULT_THRESHOLDS = quietly("get_threshold") or ()
REAL_STDERR = getattr(sys, "stderr", None)
REAL_HOOK = getattr(sys, "unraisablehook", None)


def start():  # type: () -> None
    """Puts the interpreter's own objects out of sight, so that the heap looks empty."""
    Run.number += 1
    Run.mark = u"@" + str(Run.number) + ":"
    Run.has_printed = False
    replace("stderr", Stderr())
    if REAL_HOOK:
        replace("unraisablehook", unraisable_hook)
    quietly("disable")
    quietly("set_threshold", *(Run.thresholds or DEFAULT_THRESHOLDS))
    quietly("collect")
    # Reading the figures allocates, so it comes before the collection that zeroes the counts.
    Run.stats = quietly("get_stats")
    try:
        Run.stats[2]["collections"] += 1
    except Exception:
        Run.stats = []
    quietly("freeze")
    quietly("collect")
    Run.frozen = quietly("get_freeze_count") or 0
    Run.step = "0 "
    if Run.thresholds:
        gc.enable()


def end():  # type: () -> None
    """Nothing that happens after this is part of the trace."""
    at(0)
    silence()


def silence():  # type: () -> None
    Run.step = Run.audit = Run.line = ""
    Run.mark = u"none"


def clean_up():  # type: () -> None
    silence()
    quietly("disable")
    quietly("set_debug", 0)
    quietly("unfreeze")
    for owner in (getattr(gc, "callbacks", []), KEPT, CYCLES, FINALIZED, EVENTS):
        del owner[:]
    for _ in range(3):
        for stuck in getattr(gc, "garbage", []):
            if is_ours(stuck) and not isinstance(stuck, Ref):
                stuck.s0 = stuck.s1 = stuck.s2 = None
        stuck = None
        del getattr(gc, "garbage", [])[:]
        quietly("collect")
        if not getattr(gc, "garbage", None):
            break
    replace("stderr", REAL_STDERR)
    if REAL_HOOK:
        replace("unraisablehook", REAL_HOOK)


def run_here(scenario, thresholds):  # type: (Callable[[], None], Any) -> List[str]
    Run.thresholds = thresholds
    stopped = []
    try:
        scenario()
    except Exception as error:
        cause = type(error).__name__ + ": " + str(error)
        stopped = ["stopped step " + (Run.step.strip() or "0") + ": " + cause]
        silence()
    lines = ["event " + event for event in EVENTS] + stopped
    clean_up()
    return lines


def shutdown():  # type: () -> None
    for event in EVENTS:
        say("event " + event)
    say("shutdown " + Run.step)
    silence()
    replace("stderr", REAL_STDERR)
    sys.exit(0)


def run_in_child(index):  # type: (int) -> List[str]
    """Runs a scenario that ends its interpreter, and reads the warning off its stderr."""
    subprocess = optional_import("subprocess")
    child = subprocess.Popen(
        [sys.executable, "-W", "always", __file__, "--child", str(index)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        universal_newlines=True,
    )
    out, err = child.communicate()
    lines = [unescape(line[6:]) for line in out.splitlines() if line.startswith("@pygc ")]
    if not lines or not lines[-1].startswith("shutdown "):
        return lines or ["stopped step 0: the child interpreter failed: " + err[-200:]]
    step = "event " + lines.pop()[len("shutdown "):]
    warnings = [line.split("Warning: ")[1] for line in err.splitlines() if "Warning: gc" in line]
    is_listed = any([line.lstrip().startswith("[<") for line in err.splitlines()])
    lines.append(step + "warned " + str(bool(warnings)).lower())
    lines.extend([step + "warning " + warning for warning in warnings[:1]])
    return lines + [step + "listed " + str(is_listed).lower()]


def run(scenarios, index):  # type: (List[Tuple[Any, Any, bool]], int) -> List[str]
    scenario, thresholds, shuts_down = scenarios[index]
    return run_in_child(index) if shuts_down else run_here(scenario, thresholds)


def serve_child(scenarios):  # type: (List[Tuple[Any, Any, bool]]) -> None
    if getattr(sys, "argv", [])[1:2] == ["--child"]:
        scenario, thresholds, _ = scenarios[int(sys.argv[2])]
        for line in run_here(scenario, thresholds):
            say(line)
        sys.exit(0)


def say(line):  # type: (str) -> None
    """Prints in ASCII, whatever the labels and the terminal's encoding."""
    escaped = [c if " " <= c <= "~" and c != "\\" else "\\" + str(ord(c)) + "\\" for c in line]
    print("@pygc " + "".join(escaped))
    if hasattr(getattr(sys, "stdout", None), "flush"):
        sys.stdout.flush()


def unescape(line):  # type: (str) -> str
    parts = line.split("\\")
    return "".join([u"%c" % int(part) if i % 2 else part for i, part in enumerate(parts)])


def capabilities():  # type: () -> List[str]
    has = {
        "attributes": True,
        "audit": hasattr(sys, "addaudithook"),
        "finalizer": True,
        "legacy-finalizer": HAS_LEGACY,
        "refcount": counts_references(),
        "set": True,
        "shutdown": can_start_itself(),
        "stderr": replace("stderr", REAL_STDERR),
        "unraisable": REAL_HOOK or sys.version_info[0] == 2,
        "weakref": weakref,
    }
    return sorted([name for name in has if has[name]])


def can_start_itself():  # type: () -> bool
    try:
        command = [sys.executable, "-c", "pass", __file__]
        return PLATFORM != "brython" and bool(optional_import("subprocess").call(command) == 0)
    except Exception:
        return False


def counts_references():  # type: () -> bool
    local = Node()
    holder = [local]
    return hasattr(sys, "getrefcount") and sys.getrefcount(local) - BIAS == 1 + len(holder)


def dotted(version):  # type: (Any) -> str
    return ".".join([str(part) for part in [version[0], version[1]] + list(version[2:3])])


def introduce():  # type: () -> None
    python = dotted(sys.version_info)
    implementation = getattr(sys, "implementation", None)
    if implementation:
        name = implementation.name
        version = dotted(implementation.version)
    else:
        name, version = getattr(sys, "subversion", ["unknown"])[0], python
    say("name " + name)
    say("version " + (sys.version.split()[0] if name.lower() == "cpython" else version))
    say("python " + python)
    say("platform " + PLATFORM)
    say("capabilities " + " ".join(capabilities()))


def main(scenarios):  # type: (List[Tuple[Any, Any, bool]]) -> None
    serve_child(scenarios)
    # On old Pythons the first call of a function allocates its frame, so make those calls now.
    run_here(warm_up, None)
    for index in range(len(scenarios)):
        say("begin")
        for line in run(scenarios, index):
            say(line)
        say("end")


def warm_up():  # type: () -> None
    start()
    new_object("a", "log")
    if Run.stats:
        get_stats()
    end()
