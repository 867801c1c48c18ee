"""From a file to a problem: bytes (source), cells (grid, workbook), their roles (layout), numbers."""
