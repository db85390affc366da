"""
Fits the prices in sage_hadaloop/search/_costs.py: python benchmarks/fit_costs.py [SAMPLES]

It times seeded cosets by each method that is modelled as quick, and prints the prices that make the
model's logarithm closest. A price that the sample says little about stays near its present value.
"""

import sys
from random import Random
from time import thread_time

import numpy as np
from scipy.optimize import least_squares

from sage_hadaloop import loops
from sage_hadaloop.search._affine_maps import Settings
from sage_hadaloop.search._coset_space import CosetSpace
from sage_hadaloop.search._costs import PRICES, Cost
from sage_hadaloop.search._strategy import SearchUnit, options, search

ORDERS = (28, 32, 36, 40, 44, 48, 52, 56, 60, 68, 72, 76)
MOST_SECONDS = 1.5
PULL = 0.5  # of the present prices


def counts(cost: Cost) -> np.ndarray:
    own = np.array(
        [cost.repeated.get(kind, 0) + cost.shared.get(kind, 0) for kind in PRICES], float
    )
    return own + (counts(cost.common) if cost.common else 0)


def measurements(samples: int) -> list[tuple[np.ndarray, float]]:
    source, found = Random(0), []
    while len(found) < samples:
        group = source.choice(loops.groups(source.choice(ORDERS)))
        cosets = options(CosetSpace(group, "cocycles"))
        for coset, ways in source.sample(cosets, min(1, len(cosets))):
            for cost, method in (way for way in ways if way[0].seconds < MOST_SECONDS):
                start = thread_time()
                try:
                    search(SearchUnit(coset, method, Settings(seconds=4 * MOST_SECONDS)))
                except TimeoutError:
                    print(f"{group}: modelled as {cost.seconds:.2g} s, and cut off")
                found.append((counts(cost), thread_time() - start))
    return found


def main(samples: int = 200) -> None:
    steps, seconds = map(np.array, zip(*measurements(samples)))
    present = np.log(list(PRICES.values()))

    def errors(prices: np.ndarray) -> np.ndarray:
        return np.log(steps @ np.exp(prices) / seconds)

    fitted = least_squares(lambda x: np.r_[errors(x), PULL * (x - present)], present).x
    for kind, price in zip(PRICES, np.exp(fitted)):
        print(f'    "{kind}": {price:.2g},')
    for name, prices in (("present", present), ("fitted", fitted)):
        median, most = np.exp(np.quantile(np.abs(errors(prices)), [0.5, 0.9]))
        print(
            f"{name}: half of {len(steps)} within a factor of {median:.1f}, nine tenths of {most:.1f}"
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
