import nbformat
import pytest

from tools.refresh import refresh


def notebook_of(folder, source):
    path = folder / "lesson.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)]), path)
    return path


def test_outputs_are_stored_and_a_second_refresh_changes_nothing(tmp_path):
    path = notebook_of(tmp_path, "import ipywidgets\nprint(6 * 7)\nipywidgets.IntSlider()")
    assert refresh(path) == (True, "updated")
    stored = nbformat.read(path, as_version=4)
    assert stored.cells[0].outputs[0].text == "42\n"
    assert "widgets" not in stored.metadata
    assert refresh(path) == (True, "unchanged")


@pytest.mark.parametrize("source", ["raise ValueError('oops')", "import warnings\nwarnings.warn('oops')"])
def test_notebook_that_fails_or_warns_is_left_as_it_was(tmp_path, source):
    path = notebook_of(tmp_path, source)
    before = path.read_bytes()
    ran, message = refresh(path)
    assert not ran
    assert "oops" in message
    assert path.read_bytes() == before
