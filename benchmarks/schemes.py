"""The default scheme against explicit steps, on the time of an event in seeded random cases."""

import math
from functools import partial
from typing import NamedTuple

import loky
import numpy as np

from . import cases
from .timing import report, timed

AGREEMENT = 0.02
SEEDS = 5  # for a case that does not agree at once
SCHEMES = ("finite-volume", "explicit")


class Comparison(NamedTuple):
    number: int
    default: float
    explicit: float
    seconds: list[float]
    spread: list[float]  # explicit steps' times for other seeds, where they were needed

    @property
    def gap(self) -> float:
        if self.default == self.explicit:
            return 0.0
        return abs(self.default / self.explicit - 1) if self.explicit < math.inf else math.inf

    @property
    def is_within_spread(self) -> bool:
        return bool(self.spread) and min(self.spread) <= self.default <= max(self.spread)


def compare(number: int) -> Comparison:
    case = cases.draw_case(number)
    seconds, events = zip(*(timed(partial(case.event, scheme)) for scheme in SCHEMES), strict=True)
    result = Comparison(number, events[0], events[1], list(seconds), [])
    if result.gap > AGREEMENT:
        result.spread.extend(
            [result.explicit, *(case.event("explicit", s) for s in range(1, SEEDS))]
        )
    return result


def _summary(name: str, group: list[Comparison]) -> list[str | float]:
    gaps = [each.gap for each in group]
    seconds = np.sum([each.seconds for each in group], axis=0)
    return [
        name,
        len(group),
        sum(each.explicit == math.inf for each in group),
        sum(gap <= AGREEMENT for gap in gaps),
        sum(each.is_within_spread for each in group),
        100 * float(np.median(gaps)),
        float(seconds[1] / seconds[0]),
    ]


def measure() -> None:
    with loky.ProcessPoolExecutor(env={"OPENBLAS_NUM_THREADS": "1"}) as pool:
        results = list(pool.map(compare, range(cases.COUNT)))
    groups: dict[str, list[Comparison]] = {}
    for each in results:
        features = cases.draw_features(each.number)
        groups.setdefault(f"{features['scene']}, {features['dim']}D", []).append(each)
    header = ["Scene", "Cases", "No event", "Within 2%", "Else within the spread", "Median gap (%)"]
    rows = [_summary(*group) for group in [*sorted(groups.items()), ("all", results)]]
    report("The time of an event", [*header, "Explicit time over ours"], rows)

    worst = sorted(results, key=lambda each: -each.gap)
    listed = [
        [
            each.number,
            ", ".join(
                f"{name}={value}" for name, value in cases.draw_features(each.number).items()
            ),
            f"{each.default:.3f}",
            " ".join(f"{event:.3f}" for event in each.spread or [each.explicit]),
            100 * each.gap,
        ]
        for each in worst[: 1 + sum(each.gap > AGREEMENT for each in worst)]
    ]
    report("The worst cases", ["Case", "Features", "Ours", "Explicit, by seed", "Gap (%)"], listed)
