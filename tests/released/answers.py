"""A seeded mix of every method and option. Run with a release on PYTHONPATH, it prints answers.json."""

import json
import random
from itertools import combinations, product

import mwmcli

PAPER_METHODS = ("lp", "cp-lp", "bp", "cp-bp", "cp-bp-damped")
BLOSSOM_METHODS = ("blossom-lp", "blossom-bp")
WEIGHTS = {
    "wide": lambda draw: draw.randint(1, 10**6),
    "tied": lambda draw: draw.randint(0, 3),
    "signed": lambda draw: draw.randint(-50, 50),
    "cents": lambda draw: draw.randint(1, 9999) / 100,
    "floats": lambda draw: draw.random(),
    "huge": lambda draw: draw.choice((0, 1, 10**15 - draw.randint(0, 9))),
    "forbidding": lambda draw: draw.choice((-1e18, 1e18, *[draw.random()] * 8)),
}


def graph(draw, n, two_groups):
    first = n // 2 if two_groups else None
    pairs = list(product(range(first), range(first, n)) if two_groups else combinations(range(n), 2))
    u, v = zip(*draw.sample(pairs, min(len(pairs), draw.randint(n, 3 * n))), strict=True)
    weight = WEIGHTS[draw.choice(list(WEIGHTS))]
    return mwmcli.Graph.from_arrays(n, u, v, [weight(draw) for _ in u], first_group=first)


def points(draw, n):
    metric = draw.choice(("euclidean", "manhattan", "haversine", "mahalanobis", "EUC_2D"))
    return mwmcli.Points([(draw.uniform(0, 80), draw.uniform(0, 80)) for _ in range(n)], metric, range(n))


def options(draw, n, method):
    def sometimes(**choices):
        return {name: value for name, value in choices.items() if draw.random() < 0.35}

    chosen = sometimes(forbid=[draw.sample(range(n), 2) for _ in range(n)], seed=draw.randint(1, 9))
    chosen |= sometimes(check=False, threads=1)
    if method != "exact":
        chosen |= sometimes(tie_break=False, lp_solver="highs")
    if method in PAPER_METHODS:
        chosen |= sometimes(all_cycles=True, iterations=50)
        return chosen | (sometimes(transform=False) if method == "bp" else {})
    sizes = [{}, {"max_cardinality": True}, {"perfect": True}]
    if method == "exact":
        capacity = draw.choice((2, 3, {node: draw.randint(0, 3) for node in range(n)}))
        chosen |= sometimes(capacity=capacity, shuffle=True)
        sizes.append({"pairs": draw.randint(0, n // 2)})
    return chosen | draw.choice(sizes) | {"minimize": draw.random() < 0.5}


def answer(number):
    """[weight, optimum, outcome], or the name of the refusal."""
    draw = random.Random(number)
    n, kind = draw.randint(4, 24), draw.choice(("graph", "graph", "two groups", "points"))
    given = points(draw, n) if kind == "points" else graph(draw, n, kind == "two groups")
    method = draw.choice(("exact",) * 9 + PAPER_METHODS + BLOSSOM_METHODS)
    try:
        result = mwmcli.solve(given, method, **options(draw, n, method))
    except mwmcli.InputError as error:
        return "no perfect matching" if isinstance(error, mwmcli.NoPerfectMatchingError) else "refused"
    return [result.weight, result.optimum, result.outcome.value]


if __name__ == "__main__":
    print("[" + ",\n".join(json.dumps(answer(number)) for number in range(800)) + "]")
