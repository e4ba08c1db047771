"""Every variant by name: the claim that it breaks, if any, and the function that installs it."""
from __future__ import annotations

# Importing typing would slow every start and leave garbage behind.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Callable

    Patch = Callable[[], object]

Variant = tuple["str | None", "Patch"]
variants: dict[str, Variant] = {}


def breaks(claim: str | None) -> Callable[[Patch], Patch]:
    def register(patch: Patch) -> Patch:
        if patch.__name__ in variants:
            raise ValueError(f"two variants are named {patch.__name__}")
        variants[patch.__name__] = (claim, patch)
        return patch

    return register


conforms = breaks(None)
