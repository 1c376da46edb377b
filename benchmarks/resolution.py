"""The planes of Chapters 16 and 17, repeated on other grids than the book's 64 x 64."""

import numpy as np
from scipy.signal import resample

import locustlib as ll
from locustlib.symbolic import rho

from .timing import report

PLANE = ll.Parameters.preset("default", 2)
PLATEAU, LENGTH = 1000, 3
MODEL = ll.Model(PLANE, pressure=-0.75 * ll.potential_transforms(PLANE, 0).g / PLATEAU * rho**2)


def outbreak(grids: tuple[int, ...]) -> None:
    """Each grid draws its own noise, so all go on from the same faint ripples instead."""
    times = np.arange(5.8, 6.2, 0.002)
    first = ll.simulate(MODEL, initial=(150, 0), length=LENGTH, cells=64, times=times)
    frame = np.argmax(np.ptp(first.rho, axis=(1, 2)) > 0.01 * 150)
    start = np.stack([first.s[frame], first.g[frame]])
    times = np.append(first.t[frame] + np.arange(0, 0.4, 0.001), 10)
    rows = []
    for cells in grids:
        s, g = resample(resample(start, cells, axis=1), cells, axis=2)
        run = first.resume(at=first.t[frame], initial=(s, g), times=times)
        bands = run.clump_count[:-1]  # Later, pools of converts could count too.
        ending = [bands[-1], run.phi_g[-1], run.rho[-1].max()]
        rows.append([cells, f"{run.onset:.3f}", bands.max(), *ending])
    header = ["Cells", "Onset (hr)", "Most bands", "Bands left", "phi_g", "Peak"]
    report("Chapter 16's outbreak, to 10 hr", header, rows)


def fraction_on_patch(cover: float, cells: int) -> float:
    radius = LENGTH * np.sqrt(cover / np.pi)
    food = ll.Food(lambda x, y: np.hypot(x - 1.49, y - 1.53) < radius, attraction=200)
    run = ll.simulate(MODEL, initial=(2.45, 0), length=LENGTH, cells=cells, food=food, times=[12])
    return float(run.phi_g[-1])


def patches(grids: tuple[int, ...]) -> None:
    rows = [[n, fraction_on_patch(0.04, n)] for n in grids]
    report("Chapter 17's round patch: phi_g at 12 hr", ["Cells", "4% cover"], rows)


def measure(full: bool) -> None:
    grids = (64, 96, 128) if full else (64, 96)
    outbreak(grids)
    patches(grids)
