"""Find the table among titles and notes: its header row, and the column that names the alternatives."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import islice

from ...model.errors import ProblemError
from . import words
from .grid import Grid, address
from .numerals import is_number

LAYOUT = (
    "Put the criteria's names across one row and the alternatives' names down the first column, "
    "with the numbers between them."
)
_SAMPLE_ROWS = 300
_YEARS = {str(year) for year in range(1900, 2101)}


@dataclass(frozen=True)
class Frame:
    """Where the table stands in the grid."""

    grid: Grid
    header: int
    labels: int
    columns: list[int]  # those that look like criteria, which is enough to tell the rows apart

    def label(self, i: int) -> str:
        return self.grid.text(i, self.labels)

    def filled(self, i: int) -> int:
        return sum(self.grid.cell(i, j) != "" for j in self.columns)

    def numbers(self, i: int) -> int:
        return sum(is_number(self.grid.cell(i, j)) for j in self.columns)


def role_label(grid: Grid, i: int) -> tuple[str, int] | None:
    """ "weight" or "direction" with the label's column, if row i is labeled as one and holds such values."""
    row = grid.rows[i]
    j = next((j for j, cell in enumerate(row) if cell != "" and not is_number(cell)), None)
    if j is None:
        return None
    label = grid.text(i, j)
    # The values matter, because "Weight" may be a criterion and "Type" may head the alternatives.
    if words.WEIGHT.fullmatch(label) and any(map(is_number, row[j + 1 :])):
        return "weight", j
    if words.DIRECTION.fullmatch(label):
        stated = [words.direction_in(cell) is not None for cell in row[j + 1 :] if cell != ""]
        return ("direction", j) if 2 * sum(stated) > len(stated) else None
    return None


def find_frame(grid: Grid) -> Frame:
    used = (i for i, row in enumerate(grid.rows) if any(cell != "" for cell in row))
    roles = {i: role_label(grid, i) for i in islice(used, _SAMPLE_ROWS)}
    if not roles:
        raise ProblemError(f"There is nothing to read: every cell is empty. {LAYOUT}")
    rows = [i for i, role in roles.items() if not role]
    numbers = {i: {j for j, cell in enumerate(grid.rows[i]) if is_number(cell)} for i in rows}
    numbers = {i: columns for i, columns in numbers.items() if columns}
    if not any(len(grid.rows[i]) > 1 for i in numbers):
        raise ProblemError(f"No table of numbers was found. {LAYOUT}")
    counts = Counter(j for columns in numbers.values() for j in columns)
    numeric = {j for j, count in counts.items() if 2 * count >= max(counts.values())}
    first = next(
        (i for i, columns in numbers.items() if 2 * len(columns & numeric) > len(numeric)), min(numbers)
    )

    header = _header_with_directions(grid, rows, max(numbers))
    if header is None:
        header = _header_above(grid, [i for i in roles if i < first], first, numeric)
    body = [i for i in numbers if i > header]
    if not body:
        raise ProblemError(f"There are no numbers under the header in row {header + 1}. {LAYOUT}")
    named = [role[1] for role in roles.values() if role]
    labels = _label_column(grid, body, named)
    grid = _with_corner(grid, header, labels, body, [i for i, role in roles.items() if role])

    marked = [j for j, cell in enumerate(grid.rows[header]) if words.split_header(cell)]
    if labels in marked:
        raise ProblemError(
            f'Cell {address(header, labels)} makes "{grid.text(header, labels)}" a criterion, '
            f"but its column should name the alternatives. {LAYOUT}"
        )
    columns = marked + [j for j in numeric if j > labels and grid.cell(header, j) != ""]
    if not columns:
        raise ProblemError(f"No criteria were found in row {header + 1}. {LAYOUT}")
    return Frame(grid, header, labels, sorted(set(columns)))


def _header_with_directions(grid: Grid, rows: list[int], last: int) -> int | None:
    """The first row that has (Max) or (Min) over a column of numbers, unless it is a title."""
    named = False
    for k, i in enumerate(rows):
        row = grid.rows[i]
        marked = [j for j, cell in enumerate(row) if words.split_header(cell)]
        if i < last and any(is_number(grid.cell(below, j)) for j in marked for below in rows[k + 1 : k + 9]):
            alone = sum(cell != "" for cell in row) == 1
            if not alone or (marked[0] > 0 and any(map(is_number, grid.rows[rows[k + 1]][marked[0] :]))):
                return i
        if named and all(sum(map(is_number, grid.rows[each])) > 1 for each in (rows[k - 1], i)):
            return None  # A table has begun, so any later header is another's.
        named = named or sum(cell != "" and not is_number(cell) for cell in row) > 1
    return None


def _header_above(grid: Grid, above: list[int], first: int, numeric: set[int]) -> int:
    """The row that names most of the columns of numbers. Of neighbors that do, the upper: units follow it."""
    start = next(j for j, cell in enumerate(grid.rows[first]) if cell != "")

    def names(i: int) -> tuple[int, int]:
        cells = [grid.cell(i, j) for j in numeric if j > start and grid.cell(i, j) != ""]
        return len(cells), sum(not is_number(cell) for cell in cells)

    scores = {i: names(i) for i in above if not role_label(grid, i)}
    best = max(scores.values(), default=(0, 0))
    years = all(grid.text(first, j) in _YEARS for j in numeric if j > start)
    if 2 * best[0] < len(numeric - {start}) or not best[0]:
        if years or words.CORNER.fullmatch(grid.text(first, min(numeric) - 1) if min(numeric) else "0"):
            return first
        raise ProblemError(
            f"The numbers start in row {first + 1}, and no row above it names the criteria. {LAYOUT} "
            'If the names are numbers, type "Alternative" in the cell before them.'
        )
    header = max(i for i, score in scores.items() if score == best)
    for i in range(header - 1, -1, -1):
        if i not in above and not words.UNIT.fullmatch(grid.text(header, start)):
            break
        if scores.get(i) == best:
            header = i
    return header


def _label_column(grid: Grid, body: list[int], named: list[int]) -> int:
    """The column that holds "Weight" or else the first, unless it only counts the rows beside their names."""
    starts = Counter(next(j for j, cell in enumerate(grid.rows[i]) if cell != "") for i in body)
    column = named[0] if named else starts.most_common(1)[0][0]
    counted = [i for i in body if grid.text(i, column).rstrip(".").isdecimal()]
    counts = [grid.text(i, column).rstrip(".") for i in counted]
    running = any(counts == [str(k + start) for k in range(len(counts))] for start in (0, 1))
    names = {grid.text(i, column + 1) for i in counted}
    distinct = len(names) == len(counted) > 1 and "" not in names and not any(map(is_number, names))
    return column + 1 if running and distinct else column


def _with_corner(grid: Grid, header: int, labels: int, body: list[int], roles: list[int]) -> Grid:
    """Put back an empty first cell of the header, which R leaves out and pasting often loses."""
    row = grid.rows[header]
    short = grid.separator and labels == 0 and all(len(grid.rows[i]) == len(row) + 1 for i in body + roles)
    if short and (roles or words.split_header(row[0])) and not words.CORNER.fullmatch(grid.text(header, 0)):
        lengths = {sum(cell != "" for cell in grid.rows[i]) for i in body + roles}
        if max(lengths) == len(row) + 1:
            return replace(grid, rows=[*grid.rows[:header], ["", *row], *grid.rows[header + 1 :]])
    return grid
