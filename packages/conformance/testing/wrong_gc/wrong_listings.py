# mypy: allow-untyped-defs, allow-untyped-calls, no-warn-return-any
# mypy: disable-error-code="assignment,func-returns-value,misc,var-annotated"
"""Faults in get_objects, get_referrers and get_referents."""
import gc
import types

from wrong_registry import breaks
from wrong_tools import real, referrers, rewrite, rewrite_referrers, unaudited


def without(*kinds):
    return lambda found: [each for each in found if type(each) not in kinds]


def hide_referents_of(kind):
    get_referents = unaudited(real.get_referents)

    def wrapper(*objs):
        found = real.get_referents(*objs)
        if any(issubclass(type(each), kind) for each in objs):
            return get_referents(*(each for each in objs if not issubclass(type(each), kind)))
        return found

    gc.get_referents = wrapper


def list_generations(spans):
    """Lists the generations in `spans[g]` as well as g."""
    get_objects = unaudited(real.get_objects)

    def wrapper(generation=None):
        found = real.get_objects(generation)
        for other in spans.get(generation, ()):
            found += [each for each in get_objects(other) if each is not found]
        return found

    gc.get_objects = wrapper


@breaks("get_objects.all")
def get_objects_is_a_tuple():
    rewrite("get_objects", tuple)


@breaks("get_objects.all")
def get_objects_includes_its_result():
    rewrite("get_objects", lambda found: found.append(found) or found)


@breaks("get_objects.all")
def get_objects_omits_dicts():
    rewrite("get_objects", without(dict))


@breaks("get_objects.all")
def get_objects_omits_sets():
    rewrite("get_objects", without(set, frozenset))


@breaks("get_objects.all")
def get_objects_omits_tuples():
    rewrite("get_objects", without(tuple))


@breaks("get_objects.all")
def get_objects_omits_classes():
    rewrite("get_objects", without(type))


@breaks("get_objects.all")
def get_objects_omits_generators():
    rewrite("get_objects", without(types.GeneratorType))


@breaks("get_objects.all")
def get_objects_omits_functions():
    rewrite("get_objects", without(types.FunctionType))


@breaks("get_objects.all")
def get_objects_defaults_to_the_oldest():
    gc.get_objects = lambda generation=2: real.get_objects(generation)


@breaks("get_objects.generation")
def get_objects_rejects_none():
    def get_objects(generation=...):
        return real.get_objects(None if generation is ... else int(generation))

    gc.get_objects = get_objects


@breaks("get_objects.generation")
def get_objects_rejects_its_keyword():
    gc.get_objects = lambda generation=None, /: real.get_objects(generation)


@breaks("get_objects.generation")
def get_objects_treats_0_as_none():
    list_generations({0: (1, 2)})


@breaks("get_objects.generation")
def get_objects_1_includes_the_young():
    list_generations({1: (0,)})


@breaks("get_objects.generation")
def get_objects_2_lists_everything():
    list_generations({2: (0, 1)})


@breaks("get_referrers.direct")
def get_referrers_is_a_tuple():
    rewrite_referrers(tuple)


@breaks("get_referrers.direct")
def get_referrers_takes_one_argument():
    gc.get_referrers = lambda obj: referrers((obj,))


@breaks("get_referrers.direct")
def get_referrers_wants_all_arguments_held():
    get_referents = unaudited(real.get_referents)
    gc.get_referrers = lambda *objs: [
        each for each in referrers(objs) if {*map(id, objs)} <= {*map(id, get_referents(each))}
    ]


@breaks("get_referrers.direct")
def get_referrers_omits_its_arguments():
    gc.get_referrers = lambda *objs: [
        each for each in referrers(objs) if id(each) not in map(id, objs)
    ]


@breaks("get_referrers.direct")
def get_referrers_omits_instances_of_a_class():
    gc.get_referrers = lambda *objs: [
        each for each in referrers(objs) if id(type(each)) not in map(id, objs)
    ]


@breaks("get_referrers.direct")
def get_referrers_includes_indirect_lists():
    quiet_referrers = unaudited(referrers)

    def get_referrers(*objs):
        found = referrers(objs)
        lists = tuple(each for each in found if type(each) is list)
        outer = quiet_referrers(lists)
        return found + [each for each in outer if type(each) is list and each is not found]

    gc.get_referrers = get_referrers


@breaks("get_referrers.direct")
def get_referrers_omits_sets():
    rewrite_referrers(without(set, frozenset))


@breaks("get_referrers.direct")
def get_referrers_omits_tuples():
    rewrite_referrers(without(tuple))


@breaks("get_referrers.direct")
def get_referrers_omits_cells():
    rewrite_referrers(without(types.CellType))


@breaks("get_referrers.direct")
def get_referrers_omits_generators():
    rewrite_referrers(without(types.GeneratorType))


@breaks("get_referrers.direct")
def get_referrers_omits_bound_methods():
    rewrite_referrers(without(types.MethodType))


@breaks("get_referrers.garbage")
def get_referrers_keeps_what_it_listed_alive():
    listed = {}
    rewrite_referrers(lambda found: listed.update(zip(map(id, found), found)) or found)


@breaks("get_referents.direct")
def get_referents_is_a_tuple():
    rewrite("get_referents", tuple)


@breaks("get_referents.direct")
def get_referents_reads_two_arguments_at_most():
    get_referents = unaudited(real.get_referents)
    gc.get_referents = lambda *objs: (real.get_referents(*objs), get_referents(*objs[:2]))[1]


@breaks("get_referents.direct")
def get_referents_echoes_several_arguments():
    gc.get_referents = lambda *objs: real.get_referents(*objs) + [*objs] * (len(objs) > 1)


@breaks("get_referents.direct")
def get_referents_omits_its_arguments():
    gc.get_referents = lambda *objs: [
        each for each in real.get_referents(*objs) if id(each) not in map(id, objs)
    ]


@breaks("get_referents.direct")
def get_referents_descends_into_tuples():
    get_referents = unaudited(real.get_referents)
    rewrite(
        "get_referents",
        lambda found: found + get_referents(*(each for each in found if type(each) is tuple)),
    )


@breaks("get_referents.direct")
def get_referents_omits_dict_keys():
    def get_referents(*objs):
        keys = {id(key) for each in objs if type(each) is dict for key in each}
        return [each for each in real.get_referents(*objs) if id(each) not in keys]

    gc.get_referents = get_referents


@breaks("get_referents.direct")
def sets_have_no_referents():
    hide_referents_of((set, frozenset))


@breaks("get_referents.direct")
def cells_have_no_referents():
    hide_referents_of(types.CellType)


@breaks("get_referents.direct")
def coroutines_have_no_referents():
    hide_referents_of(types.CoroutineType)


@breaks("get_referents.direct")
def tracebacks_have_no_referents():
    hide_referents_of(types.TracebackType)


@breaks("get_referents.direct")
def exceptions_have_no_referents():
    hide_referents_of(BaseException)
