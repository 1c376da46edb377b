"""How long a page of a built site takes to open from disk."""

import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
from playwright.sync_api import Browser

PLAIN = "references"  # It has no formula, code or explorer.
# Ready means loaded, with the formulas set in their font, and painted.
WHEN_READY = """async () => {
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;
  for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
}"""
WATCH = """window.longest = 0;
new PerformanceObserver((tasks) => {
  for (const { duration } of tasks.getEntries()) longest = Math.max(longest, duration / 1000);
}).observe({ type: "longtask" });"""
UNTIL_SETTLED = """async () => {
  while (document.querySelector(".opening")) await new Promise(requestAnimationFrame);
  await new Promise((done) => setTimeout(done, 300));
}"""


class Opening(NamedTuple):
    ready: float  # seconds
    longest_freeze: float  # then or afterwards. The browser reports none under 0.05 s.


def opening(browser: Browser, page: Path) -> Opening:
    """A new context has nothing cached."""
    with browser.new_context() as context:
        tab = context.new_page()
        tab.add_init_script(WATCH)
        began = time.perf_counter()
        tab.goto(page.as_uri())
        tab.evaluate(WHEN_READY)
        ready = time.perf_counter() - began
        tab.evaluate(UNTIL_SETTLED)
        return Opening(ready, tab.evaluate("longest"))


def median_openings(browser: Browser, pages: list[Path], turns: int = 9) -> list[Opening]:
    """The pages take turns, so that a busy moment falls on them all."""
    trials = [[opening(browser, page) for page in pages] for _ in range(turns)]
    return [Opening(*medians) for medians in np.median(trials, axis=0).tolist()]
