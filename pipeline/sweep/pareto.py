"""The Pareto front of three measures."""

import math
from collections.abc import Iterable

Point = tuple[float, float, float]


def pareto_front(points: Iterable[Point]) -> set[Point]:
    """Those that no other point equals or undercuts in all three, in n·log n steps.

    In sorted order, only an earlier point can beat a later one. A Fenwick tree over the ranks of the second
    measure holds the least third measure so far.

    >>> sorted(pareto_front([(1, 2, 3), (2, 1, 3), (2, 2, 3), (3, 3, 1)]))
    [(1, 2, 3), (2, 1, 3), (3, 3, 1)]
    """
    ordered = sorted(set(points))
    ranks = {second: rank for rank, second in enumerate(sorted({point[1] for point in ordered}), 1)}
    tree, front = [math.inf] * (len(ranks) + 1), set()
    for point in ordered:
        least, node = math.inf, ranks[point[1]]
        while node:
            least, node = min(least, tree[node]), node & (node - 1)
        if point[2] < least:
            front.add(point)
            node = ranks[point[1]]
            while node < len(tree):
                tree[node], node = min(tree[node], point[2]), node + (node & -node)
    return front
