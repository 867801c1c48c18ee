"""Problems in from spreadsheets; workbooks and LaTeX out."""
