"""What a reader and a maintainer wait for, in clean clones of an earlier commit and of HEAD."""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from playwright.sync_api import sync_playwright

from tasks import ROOT
from tasks.browser import ADVICE, find_browser
from tasks.launch import PYTHON

from .pages import PLAIN, median_openings
from .timing import report

RELEASE = "a4908e2"
# The run of pressure.py, in names that every release has. Its time depends on the seed.
PLANE = """
import time
import locustlib as ll
from locustlib.symbolic import rho

model = ll.Model(ll.Parameters.preset("default", 2), pressure=0.0012 * rho**2)
ll.simulate(model, cells=16, length=0.3, t_end=1e-5)
began = time.process_time()
for seed in range(3):
    ll.simulate(model, initial=(150, 0), length=2, cells=64, t_end=12, seed=seed)
print((time.process_time() - began) / 3)
"""


def run(folder: Path, *command: str | Path) -> str:
    """Return what a command prints. It sees neither this copy of the project nor CI's setting."""
    variables = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "CI")}
    done = subprocess.run(command, cwd=folder, env=variables, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise RuntimeError(f"{command} failed in {folder}:\n{done.stdout[-3000:]}{done.stderr}")
    return done.stdout


def installed_clone(commit: str, folder: Path) -> Path:
    run(ROOT, "git", "clone", "--no-checkout", ROOT, folder)
    run(folder, "git", "checkout", commit)
    run(folder, sys.executable, "run.py", "test", "--help")
    return folder


def seconds_for(task: str, clone: Path) -> float:
    print(f"Timing `run.py {task}` in the clone called {clone.name}", flush=True)
    began = time.perf_counter()
    try:
        run(clone, sys.executable, "run.py", task)
    except RuntimeError as failure:  # The other times are still worth having.
        print(failure, f"It stopped after {time.perf_counter() - began:.0f} s.", file=sys.stderr)
        return float("nan")
    return time.perf_counter() - began


def seconds_on_a_plane(clone: Path) -> float:
    return float(run(clone, clone / PYTHON.relative_to(ROOT), "-c", PLANE))


def compare_pages(clones: list[Path]) -> None:
    sites = [clone / "_build" / "html" for clone in clones]
    names = [PLAIN, *sorted(page.stem for page in sites[0].glob("[0-9]*.html"))]
    pages, executable = [site / f"{name}.html" for name in names for site in sites], find_browser()
    with sync_playwright() as playwright:
        found = median_openings(playwright.chromium.launch(executable_path=executable), pages)
    rows = [
        [name, old.ready, new.ready, old.ready / found[0].ready, new.ready / found[1].ready]
        + [old.longest_freeze, new.longest_freeze]
        for name, old, new in zip(names, found[::2], found[1::2], strict=True)
    ]
    quantities = ("ready (s)", "over its plain page", "longest freeze (s)")
    header = [f"{clone.name}, {quantity}" for quantity in quantities for clone in clones]
    report("Opening a page", ["Page", *header], rows)


def measure(earlier: str) -> None:
    if not find_browser():
        sys.exit(ADVICE)
    try:
        commits = [run(ROOT, "git", "rev-parse", "--short", f"{c}^0") for c in (earlier, "HEAD")]
    except (RuntimeError, OSError):
        sys.exit(f"--against={earlier} is not a commit here. Give one, in a full clone with git.")
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        print(f"Installing {earlier} and HEAD. Leave the machine idle for an hour.", flush=True)
        folders = [Path(scratch, "earlier"), Path(scratch, "HEAD")]
        clones = list(pool.map(installed_clone, map(str.strip, commits), folders))
        waits = {"Cold build": [seconds_for("book", clone) for clone in clones]}
        compare_pages(clones)
        waits["12 hr on a plane"] = list(pool.map(seconds_on_a_plane, clones))
        waits["Tests, with the site built"] = [seconds_for("test", clone) for clone in clones]
    rows = [[wait, old, new, new / old] for wait, (old, new) in waits.items()]
    report("Waits", ["Wait", f"{earlier} (s)", "HEAD (s)", "Ratio"], rows)
