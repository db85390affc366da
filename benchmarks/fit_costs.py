"""
Fits the prices and guesses in sage_hadaloop/search/_costs.py: python benchmarks/fit_costs.py [SAMPLES]

It times seeded cosets by each method that is modelled as quick, and prints the constants that make the
model's logarithm closest. One that the sample says little about stays near its present value.
"""

import sys
from random import Random
from time import thread_time

import numpy as np
from scipy.optimize import least_squares

from sage_hadaloop import loops
from sage_hadaloop.search._affine_maps import DEFAULT_MEMORY, Settings
from sage_hadaloop.search._coset_space import CosetSpace
from sage_hadaloop.search._costs import GUESSES, PRICES
from sage_hadaloop.search._driver import search
from sage_hadaloop.search._method import SearchUnit
from sage_hadaloop.search._planning import options

ORDERS = (28, 32, 36, 40, 44, 48, 52, 56, 60, 68, 72, 76)
MOST_SECONDS = 1.5
PULL = 0.5  # of the present constants


def measurements(samples: int) -> list[tuple[SearchUnit, float]]:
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
                found.append((SearchUnit(coset, method), thread_time() - start))
    return found


def main(samples: int = 200) -> None:
    units, seconds = zip(*measurements(samples))
    names = [(table, name) for table in (PRICES, GUESSES) for name in table]
    present = np.log([table[name] for table, name in names])

    def errors(constants: np.ndarray) -> np.ndarray:
        for (table, name), value in zip(names, np.exp(constants)):
            table[name] = value
        modelled = [unit.method.cost(unit.coset, DEFAULT_MEMORY).seconds for unit in units]
        return np.log(np.array(modelled) / seconds)

    fitted = least_squares(lambda x: np.r_[errors(x), PULL * (x - present)], present, max_nfev=8).x
    for (_, name), before, value in zip(names, np.exp(present), np.exp(fitted)):
        print(f'    "{name}": {value:.2g},  # now {before:.2g}')
    for name, constants in (("present", present), ("fitted", fitted)):
        median, most = np.exp(np.quantile(np.abs(errors(constants)), [0.5, 0.9]))
        print(
            f"{name}: half of {len(units)} within a factor of {median:.1f}, nine tenths of {most:.1f}"
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
