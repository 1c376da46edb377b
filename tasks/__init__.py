"""The work behind each command of run.py. All but `launch` run inside its environment."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BOOK = ROOT / "book"
BUILD = ROOT / "_build"
SITE = BUILD / "html"
WORKERS = min(os.cpu_count() or 1, 4)  # Each may hold a kernel or a browser, which takes memory.
