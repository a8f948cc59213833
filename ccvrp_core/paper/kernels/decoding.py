"""Section 3.1: equal-division random keys, ranked by the ROV rule."""

from ...jit import kernel
from .layout import LOWER_BOUND, UPPER_BOUND, Paths, Reals


@kernel
def decode(position: Reals, paths: Paths) -> None:
    """A component's interval names its vehicle, and its rank there its turn. Equal components go by node number."""
    nodes, keys, size = paths.nodes, paths.keys, len(position)
    for i in range(size):
        nodes[i], keys[i] = i + 1, position[i]
    step = 1
    while 3 * step < size:
        step = 3 * step + 1
    while step > 0:  # Shell sort, which needs no memory of its own.
        for i in range(step, size):
            node, key, at = nodes[i], keys[i], i
            while at >= step and (keys[at - step] > key or (keys[at - step] == key and nodes[at - step] > node)):
                nodes[at], keys[at] = nodes[at - step], keys[at - step]
                at -= step
            nodes[at], keys[at] = node, key
        step //= 3

    vehicles, at = len(paths.starts) - 1, 0
    for k in range(vehicles):
        while at < size and keys[at] < LOWER_BOUND + k * (UPPER_BOUND - LOWER_BOUND) / vehicles:
            at += 1
        paths.starts[k] = at
    paths.starts[vehicles] = size


@kernel
def write_back(position: Reals, paths: Paths) -> None:
    """Deal the sorted components to the nodes in their new order, so that the position holds what 2-opt found."""
    for at in range(len(position)):
        position[paths.nodes[at] - 1] = paths.keys[at]
