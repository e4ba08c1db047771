"""Turns CPython's gc module into a variant that the conformance suite must judge correctly.

    GC_VARIANT=name PYTHONPATH=this-folder python    runs with that variant, children included
    python sitecustomize.py --list                   prints each name with the claim it breaks

A wrong variant contradicts one statement of the documentation. A conforming variant, whose claim is
null, differs from CPython only in behaviour that the documentation does not specify.
"""
import os
import sys

from wrong_registry import Variant, variants

TOPICS = (
    "wrong_switches", "wrong_collect", "wrong_liveness", "wrong_thresholds", "wrong_listings",
    "wrong_predicates", "wrong_audit", "wrong_stats", "wrong_callbacks", "wrong_freeze",
    "wrong_debug", "wrong_garbage", "wrong_contexts", "conforming",
)


def load() -> dict[str, Variant]:
    for topic in TOPICS:
        __import__(topic)
    return variants


def install(name: str) -> None:
    if name not in load():
        # Raising is not enough: site would print the exception and continue with the real module.
        print(f"GC_VARIANT: no variant is named {name!r}", file=sys.stderr, flush=True)
        os._exit(2)
    _, patch = variants[name]
    patch()


if __name__ == "__main__":
    import json

    if sys.argv[1:] != ["--list"]:
        sys.exit(__doc__)
    print(json.dumps([{"name": name, "claim": claim} for name, (claim, _) in load().items()]))
elif os.environ.get("GC_VARIANT"):
    install(os.environ["GC_VARIANT"])
