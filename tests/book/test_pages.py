"""Every page of the built site, in a browser."""

import io
import re
from urllib.parse import unquote, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import Image, ImageStat
from playwright.sync_api import expect

from tasks import BOOK

PAGES = sorted(page.stem for page in BOOK.glob("*.md"))
BYTES = "performance.getEntries().reduce((sum, entry) => sum + (entry.decodedBodySize ?? 0), 0)"
# What is cut off at the side, or else scrolls where the keyboard cannot reach it. A field of text
# follows its caret.
OUT_OF_REACH = """async (article) => {
    for (const fold of article.querySelectorAll(".toggle-hidden")) {
      fold.classList.remove("toggle-hidden");
    }
    for (const fold of article.querySelectorAll("details")) fold.open = true;
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    const isOutOfReach = (box) => {
      if (box.scrollWidth <= box.clientWidth + 1) return false;
      const { overflowX } = getComputedStyle(box);
      if (overflowX === "visible") return false;
      return overflowX !== "auto" || box.tabIndex < 0;
    };
    const boxes = [article, ...article.querySelectorAll(":not(math *, input)")];
    return boxes.filter(isOutOfReach).map((box) => box.outerHTML.slice(0, 60) + box.textContent);
}"""

# A chapter has thousands of scraps of code and mathematics, and axe is slow over the contrast of
# each. So of those that are dressed alike, in alike boxes, it is given the longest few.
REMOVE_REPEATS = """(article) => {
    const dress = (node) => {
      const { color, backgroundColor, opacity, fontSize, fontWeight } = getComputedStyle(node);
      return [color, backgroundColor, opacity, fontSize, fontWeight].join();
    };
    const outfits = new Map([[article, ""]]);
    const alike = new Map();
    for (const node of article.querySelectorAll("*")) {
      const own = dress(node);
      const outer = outfits.get(node.parentNode);
      const isPlain = outer.endsWith(own) && !node.classList.length;
      const outfit = isPlain ? outer : outer + node.classList + own;
      outfits.set(node, outfit);
      if (node.childElementCount || !node.closest("pre, math") || !node.checkVisibility()) continue;
      alike.set(outfit, [...(alike.get(outfit) ?? []), node]);
    }
    for (const nodes of alike.values()) {
      nodes.sort((a, b) => b.textContent.trim().length - a.textContent.trim().length);
      for (const node of nodes.slice(2)) if (!node.closest("a, th, h2, h3")) node.remove();
    }
}"""


def open_whole(visit, address, **options):
    page = visit(address, reduced_motion="reduce", **options)
    page.evaluate("document.fonts.ready")
    expect(page.locator("html.opening")).to_have_count(0)
    return page


def serious_faults(page):
    page.add_style_tag(content="* { animation: none !important; }")  # or axe sees text fading in
    page.locator("article.bd-article").evaluate(REMOVE_REPEATS)
    options = {"preload": False, "resultTypes": ["violations"]}
    found = Axe().run(page, context="article.bd-article", options=options).response["violations"]
    return [
        (v["id"], len(v["nodes"]), v["nodes"][0]["html"][:150], v["nodes"][0]["failureSummary"])
        for v in found
        if v["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("name", PAGES)
@pytest.mark.parametrize(("theme", "width"), [("light", 1280), ("dark", 375)])
def test_a_page_is_whole_light_and_accessible(visit, site_url, name, theme, width):
    options = {"color_scheme": theme, "viewport": {"width": width, "height": 900}}
    page = open_whole(visit, f"{site_url}/{name}.html", **options)
    article = page.locator("article.bd-article")
    assert article.locator(".math:not(:has(math)), .output.stderr").count() == 0
    prose = article.evaluate("""(node) => {
        const copy = node.cloneNode(true);
        copy.querySelectorAll("pre:not(.cell_output pre), code").forEach((n) => n.remove());
        return copy.textContent; }""")
    assert not re.findall(
        r"\\[a-zA-Z(\[]+|\$[^\d]|\dpt]|interactive in JupyterLab|<Figure|:::|\|-+\|", prose
    )

    placed = len(
        re.findall(
            r"^(?:explorers\.\w+\(.*\)|dispersion)$",
            (BOOK / f"{name}.md").read_text(encoding="utf-8"),
            re.M,
        )
    )
    expect(article.locator("locust-explorer.lx-live")).to_have_count(placed)
    assert page.locator("script[src*='explorers.js']").count() == min(placed, 1)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.evaluate(BYTES) < 3e6
    assert article.locator("img:not([alt]), img[alt=''], img[alt$='.png']").count() == 0

    assert not [found[:200] for found in article.evaluate(OUT_OF_REACH)]
    assert not serious_faults(page)


def test_one_pale_word_among_thousands_is_found(visit, site_url):
    page = open_whole(visit, f"{site_url}/06-stability.html")
    word = page.locator("pre .n:visible").last
    word.evaluate("(word) => (word.style.color = '#ddd')")
    assert [fault[:2] for fault in serious_faults(page)] == [("color-contrast", 1)]


def test_a_chapter_that_is_still_opening_keeps_the_readers_place(visit, site_url):
    page = visit("about:blank", color_scheme="dark", reduced_motion="reduce")
    page.add_init_script("""addEventListener("readystatechange", () => {
        const { className, dataset } = document.documentElement;
        window.first ??= className + dataset.theme;
    }, true)""")
    page.add_init_script("window.setTimeout = () => 1")  # so it never finishes by itself
    page.goto(f"{site_url}/06-stability.html")
    assert page.evaluate("first") == "openingdark"
    live = page.locator(".lx-live")
    expect(live).to_have_count(0)
    page.locator("locust-explorer").first.evaluate("(box) => box.scrollIntoView()")
    expect(live.first).to_be_in_viewport()
    page.locator("article a[href='#eq-critical-density']").last.dispatch_event("click")
    expect(page.locator("html.opening")).to_have_count(0)
    expect(page.locator("#eq-critical-density")).to_be_in_viewport()
    for go in (page.reload, lambda: (page.goto(f"{site_url}/glossary.html"), page.go_back())):
        go()
        assert page.evaluate("first") == "dark"
        expect(page.locator("#eq-critical-density")).to_be_in_viewport()


def test_a_wide_table_scrolls_by_keyboard_and_shades_the_side_with_more(visit, site_url):
    page = visit(f"{site_url}/paper-numbers.html", viewport={"width": 375, "height": 900})
    box = page.locator(".pst-scrollable-table-container").first

    def edges():
        picture = Image.open(io.BytesIO(box.screenshot())).convert("L")
        sides = (picture.crop((x, 0, x + 1, 300)) for x in (3, picture.width - 4))
        return [ImageStat.Stat(side).median[0] < 220 for side in sides]

    assert edges() == [False, False]
    box.evaluate("(box) => (box.firstChild.style.minWidth = '365px')")
    assert edges() == [False, True]
    box.press("ArrowRight")
    page.wait_for_function("(box) => box.scrollLeft >= 22", arg=box.element_handle())
    assert edges() == [True, False]


def test_the_front_page_is_alive_within_its_first_screen(visit, site_url):
    page = visit(f"{site_url}/index.html")
    readout = page.locator("#explorer-Field .lx-readout")
    expect(readout).to_contain_text(re.compile(r"t = [1-9]"), timeout=30_000)
    field, text = page.locator(".lx-field").bounding_box(), page.locator("article p").first
    assert field["y"] + field["height"] < 800 and readout.bounding_box()["y"] < 880
    assert field["width"] > 0.95 * text.bounding_box()["width"]


def test_search_and_the_notebook_download(visit, site_url):
    page = visit(f"{site_url}/05-fourier.html")
    assert "searchindex" not in page.evaluate("performance.getEntries().map((e) => e.name).join()")
    page.keyboard.press("Control+k")
    page.keyboard.type("hysteresis\n")
    page.locator("#search-results a", has_text="Hysteresis and control").first.click()
    page.get_by_label("Download this page").click()
    address = page.locator("a[href$='10-hysteresis.ipynb']").evaluate("(link) => link.href")
    assert page.request.get(address).json()["nbformat"] == 4


def test_every_internal_link_has_a_target(site):
    for name in PAGES:
        html = (site / f"{name}.html").read_text(encoding="utf-8")
        for link in map(urlsplit, set(re.findall(r'(?:href|src)="(?!data:|https:)([^"]*)"', html))):
            target = site / (unquote(link.path) or f"{name}.html")
            assert target.is_file(), (name, link)
            assert not link.fragment or f'id="{link.fragment}"' in target.read_text(
                encoding="utf-8"
            ), (name, link)


def test_the_site_is_small_and_ready_for_a_static_host(site):
    assert sum(path.stat().st_size for path in site.rglob("*") if path.is_file()) < 25e6
    assert sum(path.stat().st_size for path in site.glob("_static/explorers.*")) < 300e3
    assert (site / ".nojekyll").exists()
