"""Every lesson, run and then presented, as a lecturer with a 1280 × 720 projector would."""

from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

FOLDER = Path(__file__).parents[2] / "notebooks"
LESSONS = sorted(path.stem for path in [*FOLDER.glob("[0-9][0-9]_*.ipynb"), *FOLDER.glob("lab_*.ipynb")])

UNRENDERED = r"""notebook => {
    const found = [...notebook.querySelectorAll("mjx-merror, [data-mjx-error], mjx-mtext[style*='red']")]
        .map(error => error.textContent || error.outerHTML);
    for (const shown of notebook.querySelectorAll(".jp-RenderedHTMLCommon")) {
        const copy = shown.cloneNode(true);
        copy.querySelectorAll("mjx-container, code, style").forEach(part => part.remove());
        found.push(...copy.textContent.match(/\$.*\$|\\[a-zA-Z]+/g) ?? []);
    }
    return found;
}"""
SLIDE = """notebook => {
    notebook.querySelectorAll("details").forEach(answer => answer.open = true);
    const cells = [...notebook.querySelectorAll(".jp-Cell.jp-deck-mod-visible")];
    const inside = selector => cells.flatMap(cell => [...cell.querySelectorAll(selector)]);
    const outputs = inside(".jp-OutputArea-output"), parts = [...cells, ...inside("mjx-math, img")];
    const boxes = parts.map(part => part.getBoundingClientRect()).filter(box => box.height);
    return {
        starts: cells[0].innerText.slice(0, 50),
        cells: cells.length,
        bottom: Math.max(...boxes.map(box => box.bottom)),
        top: Math.min(...boxes.map(box => box.top)),
        right: Math.max(...boxes.map(box => box.right)),
        scrolls: outputs.some(output => output.scrollWidth > output.clientWidth + 2),
    };
}"""


def slide_types(name):
    cells = nbformat.read(FOLDER / f"{name}.ipynb", as_version=4).cells
    return [cell.metadata.get("slideshow", {}).get("slide_type") for cell in cells]


def present(lab):
    lab.notebook.locator(".jp-Cell").first.click()
    lab.command("deck:start")
    expect(lab.page.locator("body")).to_have_attribute("data-jp-deck-mode", "presenting")


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_runs_is_typeset_and_fits_its_slides(lab, name):
    notebook = lab.open(name)
    lab.run_all()
    formulas = notebook.locator(".jp-RenderedHTMLCommon", has_text="$$")
    expect(formulas).to_have_count(0)
    assert notebook.evaluate(UNRENDERED) == []
    if name.startswith("lab_"):
        return

    present(lab)
    kinds, slides = [kind for kind in slide_types(name) if kind != "skip"], []
    for following in [*kinds[1:], "slide"]:
        if following == "slide":
            slides.append(notebook.evaluate(SLIDE))
        lab.command("deck:forward")
    assert sum(slide["cells"] for slide in slides) == len(kinds)
    assert [s for s in slides if s["top"] < 0 or s["bottom"] > 720 or s["right"] > 1280 or s["scrolls"]] == []


def test_a_lecturer_turns_slides_by_key_and_changes_the_winner(lab):
    notebook = lab.open("02_topsis")
    lab.run_all()
    present(lab)
    shown = notebook.locator(".jp-deck-mod-visible")
    for key, text in [
        ("ArrowRight", "The idea"),
        ("ArrowLeft", "7.2 TOPSIS"),
        ("PageDown", "The idea"),
        ("Space", "plot_idea"),
    ]:
        lab.page.keyboard.press(key)
        expect(shown.last).to_contain_text(text)

    sliders = shown.locator(".noUi-handle")
    for _ in slide_types("02_topsis"):
        if not sliders.count():
            lab.command("deck:forward")
    for _ in range(2):
        sliders.nth(2).press("ArrowRight")
    expect(shown.last).to_contain_text("A1 > A2 > A4")
    lab.page.get_by_title("Go to next slide/fragment in Deck").click()
    expect(shown.first).to_contain_text("Answer to the prediction")
    lab.page.keyboard.press("PageUp")
    expect(shown.first).not_to_contain_text("Answer to the prediction")
    lab.page.keyboard.press("Shift+Escape")
    expect(lab.page.locator("body")).not_to_have_attribute("data-jp-deck-mode", "presenting")
