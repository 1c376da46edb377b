"""What a reader takes away from the built site: files and paper."""

import io
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

CHAPTER = "06-stability"


@pytest.fixture(params=["disk", "application/x-ipynb+json", "text/plain", "text/html"])
def base(request, site, serve):
    if request.param == "disk":
        yield site.as_uri()
    else:
        with serve(dict.fromkeys([".ipynb", ".md", ".whl"], request.param)) as address:
            yield address


def assert_saves(link, file):
    page, address = link.page, link.page.url
    with page.expect_download() as download:
        link.click()
    assert download.value.suggested_filename == file.name
    assert download.value.path().read_bytes() == file.read_bytes()
    assert page.url == address and len(page.context.pages) == 1


def test_every_kind_of_download_link_saves_its_file(visit, site, base):
    page = visit(f"{base}/{CHAPTER}.html")
    for suffix in (".ipynb", ".md"):
        page.get_by_label("Download this page").hover()
        link = page.locator(f".dropdown-download-buttons a[href$='{suffix}']")
        assert_saves(link, site / "_sources" / f"{CHAPTER}{suffix}")
    for name in ("assignments", "notebooks"):
        page.goto(f"{base}/{name}.html")
        links = page.locator("article a[download]").all()
        assert links
        for link in links:
            assert_saves(link, site / link.get_attribute("href"))


def test_every_download_link_has_a_copy_for_reading_from_disk(site):
    pages = "".join(page.read_text(encoding="utf-8") for page in site.glob("*.html"))
    links = re.findall(r"<a\b[^>]*(?:\sdownload\b|btn-download-)[^>]*>", pages)
    files = {re.search(r'href="([^"]+)"', link)[1] for link in links}
    copies = site / "_static" / "disk-copies"
    assert files and [file for file in files if not (copies / f"{file}.js").is_file()] == []


def open_chapter(visit, site_url, theme):
    """The chapter in a theme, with one explorer changed, so that it prints its own canvas."""
    page = visit(f"{site_url}/{CHAPTER}.html", color_scheme="light", reduced_motion="reduce")
    page.evaluate("(theme) => { localStorage.mode = localStorage.theme = theme; }", theme)
    page.reload()
    page.evaluate("document.fonts.ready")
    page.locator("#explorer-Threshold").get_by_role("button", name="Alternative set").click()
    expect(page.locator("html")).to_have_attribute("data-theme", theme)
    return page


def test_print_from_dark_mode_looks_as_from_light_mode(visit, site_url):
    pictures = {}
    for theme in ("light", "dark"):
        page = open_chapter(visit, site_url, theme)
        page.emulate_media(media="print")
        expect(page.locator("html")).to_have_attribute("data-theme", "light")
        picture = page.locator("article.bd-article").screenshot(animations="disabled")
        pictures[theme] = np.asarray(Image.open(io.BytesIO(picture)), dtype=np.int16)
    assert pictures["light"].std() > 10
    assert np.mean(np.abs(pictures["dark"] - pictures["light"]) > 16) < 1e-5


def test_the_dark_theme_makes_way_for_a_pdf_and_comes_back(visit, site_url):
    page = open_chapter(visit, site_url, "dark")
    page.evaluate("""addEventListener("beforeprint", () => {
        window.printedIn = document.documentElement.dataset.theme;
    })""")
    page.pdf()
    assert page.evaluate("window.printedIn") == "light"
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
