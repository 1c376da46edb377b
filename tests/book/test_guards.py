"""Guards fail the build, and never run for a reader."""

import ast

import jupytext
import pytest
from jupyter_cache import get_cache
from nbclient import NotebookClient

from tasks import BOOK, execute, notebooks, reseed

pytestmark = pytest.mark.slow

HEADER = "---\nkernelspec:\n  display_name: Python\n  name: python3\n---\n\n# Title\n"


def write_page(folder, *cells):
    """Each cell is a pair: "code" or "raw", and its source."""
    fenced = [f"```{{{kind}-cell}}\n{source}\n```\n" for kind, source in cells]
    page = folder / "page.md"
    page.write_text("\n".join([HEADER, *fenced]), encoding="utf-8")
    return page


@pytest.fixture
def build(tmp_path):
    return lambda *cells: execute.execute([write_page(tmp_path, *cells)], tmp_path / "cache")


@pytest.mark.parametrize("page", sorted(BOOK.glob("*.md")), ids=lambda page: page.stem)
def test_only_guards_hide_an_assert(page):
    for cell in jupytext.read(page).cells:
        if cell.cell_type == "markdown":
            continue
        asserts = any(isinstance(node, ast.Assert) for node in ast.walk(ast.parse(cell.source)))
        folded = cell.metadata.get("jupyter", {}).get("source_hidden")
        if cell.cell_type == "raw":
            assert asserts and folded, f"A guard is folded and asserts something:\n{cell.source}"
        elif folded or {"remove-cell", "hide-input", "solution"} & {*cell.metadata.get("tags", [])}:
            assert not asserts, f"Move the assert to a guard (docs/chapters.md):\n{cell.source}"


def test_a_false_guard_fails_the_build_even_when_the_code_is_cached(build, tmp_path, capsys):
    code = ("code", "mass = 50\nprint(mass)")
    assert build(code, ("raw", "assert mass == 50"))
    assert "ran page.md" in capsys.readouterr().out

    page = execute.read_page(tmp_path / "page.md")
    _, cached = get_cache(tmp_path / "cache").merge_match_into_notebook(page)
    assert [cell.outputs[0].text for cell in cached.cells if cell.cell_type == "code"] == ["50\n"]

    assert build(code, ("raw", "assert mass == 50"))
    assert not capsys.readouterr().out

    assert not build(code, ("raw", "assert mass == 60, f'mass is {mass}'"))
    assert "mass is 50" in capsys.readouterr().err


def test_no_cell_can_rely_on_a_guard(build, capsys):
    guard = ("raw", "limit = 60\nassert all(mass < limit for mass in masses)")
    assert not build(("code", "masses = [50]"), guard, ("code", "print(limit)"))
    errors = capsys.readouterr().err
    assert "NameError" in errors and "print(limit)" in errors


def test_a_reader_who_changes_a_number_meets_no_guard(tmp_path):
    page = write_page(tmp_path, ("code", "mass = 60"), ("raw", "assert mass == 50"))
    NotebookClient(jupytext.read(page)).execute()
    assert not [cell for cell in notebooks.portable(page).cells if "assert" in cell.source]


def test_reseeding_reaches_every_kind_of_simulation(tmp_path):
    code = """import locustlib as ll
from concurrent.futures import ThreadPoolExecutor
p = ll.Parameters.preset(dim=1)
brief = {"times": [0], "cells": 256}
runs = [ll.simulate(p, **brief), ll.ramp(p, [1, 2], rate=1e6, seed=3, **brief)]
(case,) = ll.sweep(p, seeds=[4], executor=ThreadPoolExecutor(1), **brief)
walkers = ll.simulate_individuals(p, times=[0], seed=5)"""
    guard = "assert [r.settings['seed'] for r in (*runs, case.value)] == [2000, 2003, 2004]"
    moved = "assert (walkers.x == unshifted(p, times=[0], seed=2005).x).all()"
    page = write_page(tmp_path, ("code", code), ("raw", f"{guard}\n{moved}"))
    keep = "from locustlib import simulate_individuals as unshifted\n"
    execute.run_page(page, execute.read_page(page), keep + reseed.prelude(2))
