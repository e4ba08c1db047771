# truth: leak
# finding: ^held .*loss_history
"""A training loop that is still running keeps each step's whole output in a local list."""

import random

from _pace import ticks


def train() -> float:
    loss_history = []
    for _ in ticks():
        outputs = [random.random() for _ in range(200)]
        loss_history.append((sum(outputs), outputs))
    return min(loss for loss, _ in loss_history)


train()
