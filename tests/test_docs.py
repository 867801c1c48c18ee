import re
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import mcdm_teach as mt

ROOT = Path(__file__).parent.parent
PAGES = {
    path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
EXAMPLES = {path: re.findall(r"^```python\n(.*?)^```", text, re.M | re.S) for path, text in PAGES.items()}


@pytest.mark.parametrize("page", [path for path in PAGES if EXAMPLES[path]], ids=lambda path: path.name)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plt.switch_backend("agg")
    names = {}
    for example in EXAMPLES[page]:
        exec(compile(example, page.name, "exec"), names)
    plt.close("all")


def test_links_lead_somewhere():
    links = [
        (page, link) for page, text in PAGES.items() for link in re.findall(r"\]\((?!https:)([^)#]+)", text)
    ]
    assert links
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []


def test_every_public_name_loads_and_is_documented():
    manual = "\n".join(PAGES.values())
    assert all(getattr(mt, name) is not None for name in dir(mt))
    assert [name for name in dir(mt) if not re.search(rf"(mt\.|`){name}\b", manual)] == []


def test_the_reference_gives_each_steps_arguments():
    steps = {step for method in [*mt.METHODS.values(), mt.sprobid] for step in method.steps.values()}
    calls = {f"`{step.__name__}({', '.join(step.__signature__.parameters)})`" for step in steps}
    assert [call for call in calls if call not in PAGES[ROOT / "docs/library.md"]] == []
