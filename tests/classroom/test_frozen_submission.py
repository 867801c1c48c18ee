"""Notebooks handed in under format 1 must earn the same in every later release. Never refresh them."""

from pathlib import Path

from made_up import command, grades


def test_notebooks_of_the_first_format_still_earn_full_marks(tmp_path):
    assert command("grade", Path(__file__).parent / "frozen/handed_in", "--out", tmp_path) == 0
    rows = list(grades(tmp_path).values())
    assert [row["status"] for row in rows] == ["graded"] * 4 + ["awaiting mark"] * 3
    assert [row["points"] for row in rows[:4]] == [row["out_of"] for row in rows[:4]]
    assert not any("data cell" in row["flags"] for row in rows)
