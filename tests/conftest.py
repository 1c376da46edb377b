import contextlib
import dataclasses
import functools
import gc
import http.server
import os
import threading

import matplotlib
import numpy as np
import pytest

import locustlib as ll
from tasks import SITE

matplotlib.use("agg")
os.environ["TQDM_DISABLE"] = "1"
gc.set_threshold(100_000)  # SymPy and the parsers make many objects, and little garbage.

# Playwright's own limits, 30 s and 5 s, fail sound tests on a busy machine.
MS_TO_LOAD_OR_ACT, MS_TO_APPEAR = 300_000, 60_000


def pytest_collection_modifyitems(items):
    for item in items:
        if {"site", "browser", "firefox"} & set(item.fixturenames):
            item.add_marker("slow")


@pytest.fixture(scope="session")
def line():
    return ll.Parameters.preset("default", dim=1)


@pytest.fixture(scope="session")
def plane():
    return ll.Parameters.preset("default", dim=2)


@pytest.fixture(scope="session")
def vary():
    """Seeded parameters within a factor of two of a preset, in or out of the clumping regime."""

    def draw(seed, dim):
        random = np.random.default_rng(seed)
        values = dataclasses.asdict(ll.Parameters.preset("default", dim))
        del values["dim"]
        return ll.Parameters(
            **{k: v * 2 ** random.uniform(-1, 1) for k, v in values.items()}, dim=dim
        )

    return draw


@pytest.fixture(scope="session")
def invent(vary):
    """A seeded model, with each of its five parts drawn from several forms."""
    import sympy as sp

    from locustlib.symbolic import A_g, R_g, R_s, a_g, delta1, delta2, k1, k2, r_g, r_s, rho, x

    shapes = [
        lambda z: sp.exp(-z),
        lambda z: sp.exp(-(z**2)),
        lambda z: (1 + z) * sp.exp(-2 * z),
        lambda z: sp.Max(0, 1 - z / 2) ** 3,
        lambda z: 1 / (1 + z**2) ** 3,
    ]

    def draw(seed, dim):
        pick = np.random.default_rng(seed).choice
        push, elbow, pull = pick(shapes, 3)
        return ll.Model(
            vary(seed, dim),
            Q_s=R_s * push(x / r_s),
            Q_g=R_g * elbow(x / r_g) - A_g * pull(x / a_g),
            f1=pick([None, delta1 * sp.exp(-rho / k1), delta1]),
            f2=pick([None, delta2 * sp.tanh(rho / k2), delta2 * sp.Min(1, rho / k2) ** 3]),
            pressure=pick([None, 0.02 * rho, 0.1 * (rho / k2) ** 2]),
        )

    return draw


@pytest.fixture(scope="session")
def outbreak(line):
    return ll.simulate(line, cells=256)


@pytest.fixture(scope="session")
def site():
    if not (SITE / "index.html").exists():
        pytest.fail("The site is not built. Run: python run.py book")
    return SITE


@pytest.fixture(scope="session")
def serve(site):
    """Serve the site under a sub-path, as most static hosts do, with content types by suffix."""

    @contextlib.contextmanager
    def serving(content_types):
        class Quiet(http.server.SimpleHTTPRequestHandler):
            extensions_map = content_types

            def log_message(self, *_):
                pass

        handler = functools.partial(Quiet, directory=site.parent)
        with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            yield f"http://127.0.0.1:{server.server_port}/{site.name}"
            server.shutdown()

    return serving


@pytest.fixture(scope="session")
def site_url(serve):
    with serve({}) as address:
        yield address


@pytest.fixture(scope="module")  # Playwright's event loop must not outlive the tests that use it.
def browser():
    from playwright.sync_api import expect, sync_playwright

    from tasks.browser import ADVICE, find_browser

    if not (path := find_browser()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"NO BROWSER. {ADVICE}")
    with sync_playwright() as playwright:
        expect.set_options(timeout=MS_TO_APPEAR)
        chromium = playwright.chromium.launch(executable_path=path)
        chromium.on("context", lambda context: context.set_default_timeout(MS_TO_LOAD_OR_ACT))
        yield chromium


@pytest.fixture
def visit(browser):
    """Open a page. The test fails on any console error, missing file or external request."""
    contexts, problems = [], []

    def stay_local(route):
        problems.append(f"external request: {route.request.url}")
        route.abort()

    def open_page(url, **options):
        contexts.append(
            browser.new_context(**{"viewport": {"width": 1280, "height": 900}, **options})
        )
        local = ("http://127.0.0.1:", "file:", "blob:", "data:")
        contexts[-1].route(lambda address: not address.startswith(local), stay_local)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: problems.append(f"page error: {error}"))
        page.on(
            "console", lambda m: m.type == "error" and problems.append(f"{m.text} {m.location}")
        )
        page.goto(url)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not problems
