"""Find a Chromium for the browser tests and the PDF, and a Firefox for the smoke test."""

import os
import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

ADVICE = "Install Chromium, Chrome or Edge, or set LOCUST_BROWSER to the path of one."
FIREFOX_ADVICE = "Install Firefox (firefox-esr on Debian), or set LOCUST_FIREFOX to its path."


def _installed(commands: list[str], on_macos: list[str], on_windows: list[str]) -> str | None:
    """Neither macOS nor Windows puts a browser on the path. Each installs for all users, or one."""
    applications = [Path("/Applications"), Path.home() / "Applications"]
    programs = map(os.environ.get, ["PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"])
    places = [Path(folder, app) for folder in applications for app in on_macos]
    places += [Path(folder, program) for folder in filter(None, programs) for program in on_windows]
    return next(filter(None, map(shutil.which, [*commands, *map(str, places)])), None)


def find_browser() -> str | None:
    if chosen := os.environ.get("LOCUST_BROWSER"):
        return shutil.which(chosen)
    installed = _installed(
        commands=[
            "chromium-headless-shell",  # With no window to draw, it does half the work.
            *["chromium", "chromium-browser", "google-chrome", "microsoft-edge"],
        ],
        on_macos=[
            f"{name}.app/Contents/MacOS/{name}"
            for name in ("Google Chrome", "Chromium", "Microsoft Edge")
        ],
        on_windows=[
            "Google/Chrome/Application/chrome.exe",
            "Chromium/Application/chrome.exe",
            "Microsoft/Edge/Application/msedge.exe",
        ],
    )
    if installed:
        return installed
    with sync_playwright() as playwright:
        downloaded = playwright.chromium.executable_path
    return downloaded if Path(downloaded).exists() else None


def find_firefox() -> str | None:
    if chosen := os.environ.get("LOCUST_FIREFOX"):
        return shutil.which(chosen)
    return _installed(
        commands=["firefox-esr", "firefox"],
        on_macos=["Firefox.app/Contents/MacOS/firefox"],
        on_windows=["Mozilla Firefox/firefox.exe"],
    )
