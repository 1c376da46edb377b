"""Run the chapters into the notebook cache, several at a time, before Sphinx reads them.

A page's raw cells are its guards: code that checks the prose. Jupyter and Sphinx pass over raw
cells, so they run only here.
"""

import importlib
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn, JupyterCacheAbstract
from myst_nb.core.read import read_myst_markdown_notebook
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4

from locustlib.simulation.feedback import COMPILING

from . import WORKERS

KERNEL_ENVIRONMENT = {
    "LOCUSTLIB_STATIC_SITE": "1",
    "TQDM_DISABLE": "1",
    "OPENBLAS_NUM_THREADS": "1",
}
# A guard gets a copy of the page's names. Readers never run it, so no cell may rely on its own.
GUARD_MAGIC = """
def _guard(line, source):
    shell = get_ipython()
    exec(compile(source, shell.compile.cache(source), "exec"), dict(shell.user_ns))

get_ipython().register_magic_function(_guard, "cell", "guard")
"""
# Imports, SymPy and the compiler make many objects, which set off searches for garbage.
SELDOM_COLLECT = "__import__('gc').set_threshold(100_000)\n"
PAGE_ERRORS = (CellExecutionError, CellTimeoutError, DeadKernelError)


def read_page(page: Path) -> NotebookNode:
    return read_myst_markdown_notebook(page.read_text(encoding="utf-8"))


def run_page(page: Path, notebook: NotebookNode, prelude: str = "") -> float:
    """Run `prelude`, then the code and guards. Store the outputs, and return the seconds."""
    if all(cell.cell_type == "markdown" for cell in notebook.cells):
        return 0.0  # It needs no kernel.
    began = time.perf_counter()
    cells = [
        v4.new_code_cell(f"%%guard\n{cell.source}") if cell.cell_type == "raw" else cell
        for cell in notebook.cells
    ]
    first = v4.new_code_cell(SELDOM_COLLECT + GUARD_MAGIC + prelude)
    guarded = NotebookNode(notebook, cells=[first, *cells])
    client = NotebookClient(guarded, timeout=900, record_timing=False)
    client.execute(
        cwd=str(page.parent), env=os.environ | KERNEL_ENVIRONMENT, stderr=subprocess.DEVNULL
    )
    for cell in cells:  # On the site, this message would count as a warning.
        if "outputs" in cell:
            cell.outputs = [output for output in cell.outputs if output.get("text") != COMPILING]
    return time.perf_counter() - began


def _checked(notebook: NotebookNode) -> dict[str, list[str]]:
    """What a cached page has passed. The cache's own key leaves out the guards."""
    return {"sources": [cell.source for cell in notebook.cells if cell.cell_type != "markdown"]}


def _is_cached(cache: JupyterCacheAbstract, notebook: NotebookNode) -> bool:
    try:
        return bool(cache.match_cache_notebook(notebook).data == _checked(notebook))
    except KeyError:
        return False


def execute(pages: list[Path], cache_folder: Path) -> bool:
    """Return whether every page has passed its guards, and is now in the cache."""
    cache = get_cache(cache_folder)
    notebooks = {page: read_page(page) for page in pages}
    waiting = {page: each for page, each in notebooks.items() if not _is_cached(cache, each)}
    if not waiting:
        return True
    print(f"  running {len(waiting)} of the pages; the first ones take longest", flush=True)
    importlib.import_module("matplotlib.font_manager")  # Its first import warns, if it is slow.
    succeeded = True
    with ThreadPoolExecutor(WORKERS) as pool:
        # Later chapters simulate more, and starting them first keeps every core busy to the end.
        order = sorted(waiting, key=lambda page: (page.name[0].isdigit(), page.name), reverse=True)
        running = {pool.submit(run_page, page, waiting[page]): page for page in order}
        try:
            for done, future in enumerate(as_completed(running), start=1):
                page = running[future]
                try:
                    took = future.result()
                    print(f"  [{done}/{len(order)}] ran {page.name} in {took:.0f} s", flush=True)
                except PAGE_ERRORS as error:
                    print(f"  {page.name} failed: {error}", file=sys.stderr, flush=True)
                    succeeded = False
                    continue
                bundle = CacheBundleIn(waiting[page], str(page), data=_checked(waiting[page]))
                cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)
        finally:
            pool.shutdown(cancel_futures=True)
    return succeeded
