import argparse
from collections.abc import Callable

import benchmarks

from . import explorers, individuals, pressure, resolution, ring, schemes, square, start_up, waits
from .timing import report


def explorer_waits() -> None:
    report("Explorers (needs the built site)", ["Explorer", "Wait", "Time (ms)"], explorers.waits())
    report("The field (needs the built site)", ["Quantity", "Measured"], explorers.field())


def main() -> None:
    topics: dict[str, Callable[[], None]] = {
        "ring": lambda: ring.measure(arguments.full),
        "schemes": schemes.measure,
        "square": square.cost_per_step,
        "pressure": lambda: pressure.twelve_hours(arguments.full),
        "resolution": lambda: resolution.measure(arguments.full),
        "individuals": individuals.scaling,
        "start-up": start_up.first_use,
        "explorers": explorer_waits,
    }
    usual = list(topics)
    topics["waits"] = lambda: waits.measure(arguments.against)  # It builds and tests two clones.
    parser = argparse.ArgumentParser(prog="python run.py bench", description=benchmarks.__doc__)
    parser.add_argument("topic", nargs="?", choices=topics, help="measure only this")
    parser.add_argument(
        "--full", action="store_true", help="add the paper's scheme to 10 hr, and the finest planes"
    )
    parser.add_argument(
        "--against", default=waits.RELEASE, metavar="COMMIT", help="what waits compares HEAD with"
    )
    arguments = parser.parse_args()
    for topic in [arguments.topic] if arguments.topic else usual:
        topics[topic]()


if __name__ == "__main__":
    main()
