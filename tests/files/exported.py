"""Find, edit and check the tables of an exported workbook by their headings, as a reader would."""

import io
import warnings

import numpy as np
import openpyxl
from python_calamine import CalamineWorkbook

import mcdm_teach as mt

TEN_METHODS = [*mt.METHODS.values(), mt.sprobid]


def export(problem, **arguments):
    file = io.BytesIO()
    mt.to_excel(problem, file, **arguments)
    return file.getvalue()


def formulas_in(data):
    """The workbook for editing. Saving it drops the stored values."""
    return openpyxl.load_workbook(io.BytesIO(data))


def values_in(data):
    """The rows of each sheet. An error value reads as ""."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}


def problem_of(matrix, weights, directions):
    with warnings.catch_warnings(action="ignore", category=mt.ProblemWarning):
        return mt.Problem(matrix, weights, directions)


def random_inputs(m, n, seed, low=0.1):
    random = np.random.default_rng(seed)
    matrix = random.uniform(low, 10, (m, n)) * 10.0 ** random.integers(-2, 4, n)
    return matrix.tolist(), random.dirichlet(np.ones(n)).tolist(), random.choice(["max", "min"], n).tolist()


def table_under(rows, heading, height, width):
    """The row labels, the column labels and the values of the table whose heading starts so."""
    (top,) = [k for k, row in enumerate(rows) if str(row[0]).startswith(heading)]
    header, *body = (row[: width + 1] for row in rows[top + 1 : top + height + 2])
    return [row[0] for row in body], header[1:], [row[1:] for row in body]


def ranks_on(rows, count):
    return [rank for (rank,) in table_under(rows, "Ranks:", count, 1)[2]]


def assert_agrees(sheets, result):
    """Every step, the ranks, the winner and the method's column on the last sheet are the library's."""
    title, ranks = result.method.title, result.ranks.tolist()
    for number, (name, expected) in enumerate(result.steps.items(), start=1):
        labels, headers, values = table_under(sheets[title], f"Step {number}. ", *expected.shape)
        assert (labels, headers) == ([*map(str, expected.index)], [*map(str, expected.columns)])
        finite = expected.clip(upper=1e300).to_numpy()
        in_raw_units = np.abs(finite).max() < 1e-100
        np.testing.assert_allclose(
            np.array(values, float), finite, 1e-9, 0 if in_raw_units else 1e-12, err_msg=f"{title} {name}"
        )
    assert ranks_on(sheets[title], len(ranks)) == ranks, title
    assert sheets[title][2][0] == f"Ranked first: {result.ranking[0]}" + " (in a tie)" * (ranks.count(1) > 1)
    assert side_by_side(sheets, title) == ranks


def side_by_side(sheets, title):
    rows = sheets["Rankings"]
    top = next(k for k, row in enumerate(rows) if title in row)
    return [row[rows[top].index(title)] for row in rows[top + 1 :]]
