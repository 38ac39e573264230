"""Fixed against variable partitions of memory (Figure 6).

n programs share M = n·b pages. A fixed partition is safe while every working set fits its block
of b pages, and a variable one while their sum fits in M. `safeness` gives the share of time that
each is safe, by formula. `sampled_safeness` measures the same on a real run, and
`generated_safeness` on generated ones.
"""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from wstui.model.index import GapIndex
from wstui.model.least_window import least_windows
from wstui.model.locality import Recipe, draw_many, generating, random_stream
from wstui.model.sizes import Sizes, distribution, normal_cdf, size_series
from wstui.util.errors import InputError, check_whole
from wstui.util.progress import Work, stage
from wstui.util.units import parse_float

_MOST_PROGRAMS = 1_000_000
# The formulas cost the same for any n, but sampling draws thousands of moments for each program.
MOST_SAMPLED_PROGRAMS = 1000
_MOST_PAGES = 10**15
MOST_GENERATED_MEAN = 500


@dataclass(frozen=True)
class Safeness:
    """The share of time that each partition is safe, for sizes of this mean and σ."""

    mean: float
    sigma: float
    fixed: float
    variable: float


def _check_pages(name: str, value: float, zero_allowed: bool = False) -> None:
    if not (value > 0 or (zero_allowed and value == 0)):
        least = "at least 0" if zero_allowed else "more than 0"
        raise InputError(f"{name} must be {least}, not {value}")
    if value > _MOST_PAGES:
        raise InputError(f"{name} must be at most {_MOST_PAGES:,} pages, not {value}")


def parse_pages(name: str, text: str) -> float:
    """Read a number of pages, which need not be whole."""
    if "%" in text:
        raise InputError(f"{name} is a number of pages, not a percentage")
    return parse_float(name, text)


def _check_memory(programs: int, block: float) -> None:
    check_whole("programs", programs, 1, _MOST_PROGRAMS)
    _check_pages("block", block)


def check_sampled_programs(programs: int) -> None:
    """Raise InputError if there are too many programs to sample in a few seconds."""
    if programs > MOST_SAMPLED_PROGRAMS:
        raise InputError(
            f"at most {MOST_SAMPLED_PROGRAMS:,} programs can be sampled, not {programs:,}. "
            f"The formulas alone, for a given mean and sigma, take up to {_MOST_PROGRAMS:,}"
        )


def safeness(programs: int, mean: float, sigma: float, block: float) -> Safeness:
    """Coffman and Ryan's formulas, for independent sizes that are normal."""
    _check_memory(programs, block)
    _check_pages("mean", mean)
    _check_pages("sigma", sigma, zero_allowed=True)
    fixed = normal_cdf(block, mean, sigma) ** programs
    variable = normal_cdf(programs * block, programs * mean, sigma * sqrt(programs))
    return Safeness(mean, sigma, fixed, variable)


def competitive_sigma(mean: float, block: float) -> float:
    """The σ at which b = s + 2σ. The paper finds fixed partitions competitive below it."""
    return (block - mean) / 2


def sampled_safeness(
    sizes: Sizes, programs: int, block: float, seed: int = 1, samples: int = 4000
) -> Work[Safeness]:
    """Measure how often n copies of one run fit, when each copy is at a random moment of the run.

    Real sizes are whole numbers, so expect the formulas' result for a block of about b + ½.
    """
    _check_memory(programs, block)
    check_sampled_programs(programs)
    check_whole("samples", samples, 1, 1_000_000)
    measured = yield from stage(distribution(sizes), 0, 1 + programs)
    draw = random_stream(seed, "partition")
    # For each sample, the largest working set among the programs so far, and their total.
    largest = np.zeros(samples, np.int64)
    total = np.zeros(samples, np.int64)
    for program in range(programs):
        moments = (draw_many(draw, samples) * len(sizes)).astype(np.int64)
        seen = sizes[moments]
        largest = np.maximum(largest, seen)
        total += seen
        yield (2 + program) / (1 + programs)
    fixed = float(np.mean(largest <= block))
    variable = float(np.mean(total <= programs * block))
    return Safeness(measured.mean, measured.sigma, fixed, variable)


def generated_safeness(
    programs: int, mean: float, block: float, seed: int = 1, runs: int = 8
) -> Work[list[Safeness]]:
    """Sample generated runs of about this mean size and ever larger σ, to check the formulas."""
    _check_memory(programs, block)
    check_sampled_programs(programs)
    check_whole("runs", runs, 2, 100)
    if not 1 <= mean <= MOST_GENERATED_MEAN:
        raise InputError(
            f"mean must be from 1 to {MOST_GENERATED_MEAN} to generate runs, not {mean}"
        )
    size = round(mean)
    spreads = sorted({(size - 1) * run // (runs - 1) for run in range(runs)})
    points = []
    for index, spread in enumerate(spreads):
        sizes = yield from stage(_generated_sizes(mean, spread, seed), 2 * index, 2 * len(spreads))
        sampling = sampled_safeness(sizes, programs, block, seed)
        point = yield from stage(sampling, 2 * index + 1, 2 * len(spreads))
        points.append(point)
    return sorted(points, key=lambda point: point.sigma)


def _generated_sizes(mean: float, spread: int, seed: int) -> Work[Sizes]:
    """w of a program whose localities differ in size, under the T that gives it this mean."""
    size = round(mean)
    recipe = Recipe(
        seed=seed,
        length=4000 * size,
        pages=10 * size,
        size=size,
        spread=spread,
        kept=size - spread - 1,
        residence=30 * size,
        skew=0,
    )
    trace = yield from stage(generating(recipe), 0, 4)
    gap_index = yield from stage(GapIndex.build(trace), 1, 4)
    (reached,) = yield from stage(least_windows(gap_index, [mean]), 2, 4)
    window = reached.window if reached else len(trace)
    return (yield from stage(size_series(gap_index, window), 3, 4))
