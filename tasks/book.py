"""Build the site. Warnings are errors."""

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

from . import BOOK, BUILD, ROOT
from .disk_copies import write_disk_copies
from .downloads import write_downloads
from .execute import SELDOM_COLLECT, execute
from .numbering import renumber
from .release import site_address

# Sphinx and the notebook cache watch only a page's own text. These also change what it shows.
COMPUTES = ["locustlib", "requirements.txt", "pyproject.toml", "tasks/execute.py"]
PRESENTS = [*COMPUTES, "book/_ext", "book/_static", "book/_templates", "_config.yml", "_toc.yml"]


def fingerprint(root: Path, names: list[str], ignored: set[str]) -> str:
    digest = hashlib.sha256()
    for name in names:
        for file in sorted([root / name, *(root / name).rglob("*")]):
            if file.is_file() and not ignored & set(file.relative_to(root).parts):
                digest.update(file.relative_to(root).as_posix().encode() + file.read_bytes())
    return digest.hexdigest()


def discard_stale(output: Path, root: Path = ROOT) -> None:
    """Delete what was made from sources that have since changed."""
    output.mkdir(parents=True, exist_ok=True)
    computed = fingerprint(root, COMPUTES, {"__pycache__", "js"})  # No cell runs the JavaScript.
    presented = fingerprint(root, PRESENTS, {"__pycache__"})
    for digest, products in ((computed, [".jupyter_cache"]), (presented, ["html", ".doctrees"])):
        stamp = output / f"sources-of-{products[0]}"
        if not stamp.exists() or stamp.read_text() != digest:
            for product in products:
                if (output / product).exists():
                    shutil.rmtree(output / product)
            stamp.write_text(digest)


def run_sphinx(parent: Path, only: list[str]) -> bool:
    script = f"{SELDOM_COLLECT}from jupyter_book.cli.main import main; main()"
    command = [sys.executable, "-c", script, "build"]
    command += [str(BOOK), "--config", str(ROOT / "_config.yml"), "--toc", str(ROOT / "_toc.yml")]
    command += ["--path-output", str(parent), "--quiet", "--warningiserror", "--keep-going"]
    print("  writing the pages", flush=True)
    variables = os.environ | {"LOCUST_PREVIEW": ",".join(only)}
    failed = subprocess.run(command, cwd=ROOT, env=variables, stdout=subprocess.DEVNULL).returncode
    if failed:
        # Sphinx would not repeat its warnings for pages that it has already read.
        shutil.rmtree(parent / "_build" / ".doctrees", ignore_errors=True)
    return not failed


def build(only: list[str] | None = None) -> int:
    """Build the whole site, or a preview in which `only` these pages are run."""
    try:
        site_address()
        renumber(only)
    except ValueError as problem:
        sys.exit(str(problem))
    parent = BUILD / "preview" if only else ROOT
    output = parent / "_build"
    discard_stale(output)
    pages = [page for page in sorted(BOOK.glob("*.md")) if not only or page.stem in only]
    print("Building the book. Running every chapter takes 5 to 15 minutes, once.", flush=True)
    if not (execute(pages, output / ".jupyter_cache") and run_sphinx(parent, only or [])):
        print("The build failed: see the messages above.", file=sys.stderr)
        return 1
    write_downloads(output / "html")
    write_disk_copies(output / "html")
    print(f"Open {(output / 'html' / (only[0] if only else 'index')).as_uri()}.html")
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="python run.py book", description=__doc__)
    parser.add_argument(
        "--only",
        nargs="+",
        choices=sorted(page.stem for page in BOOK.glob("*.md")),
        metavar="PAGE",
        help="a quick preview that runs only these pages, such as 06-stability",
    )
    return build(parser.parse_args().only)


if __name__ == "__main__":
    sys.exit(main())
