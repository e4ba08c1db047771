"""Tests for pytest, which go on until there is a file named stop."""

import os
import time

import pytest

import work


@pytest.mark.parametrize("first", range(0, 20_000, 40))
def test_page(first: int) -> None:
    if os.path.exists("stop"):
        pytest.exit("stopped", returncode=0)
    for number in range(first, first + 40):
        assert work.handle(number) == "ok"
        time.sleep(0.005)
