import openpyxl
from playwright.sync_api import expect

import mcdm_teach as mt

TOWNS = "Town;Rent (Min);Area (Max);Notes\r\nMálaga;1,250;80;noisy\r\nBrest;950;60;\r\nWeight;50%;50%;\r\n"


def test_the_lab_takes_a_file_and_pasted_cells(lab, tmp_path):
    folder = lab.server.root / "notebooks"
    for leftover in folder.glob("my_results_*.xlsx"):
        leftover.unlink()
    earlier = {folder / "my_problem.xlsx": b"my table", folder / "my_results_1.xlsx": b"my results"}
    for path, contents in earlier.items():
        path.write_bytes(contents)
    notebook = lab.open("lab_your_own_problem")
    lab.run_all()
    widget = notebook.locator(".widget-vbox")

    def upload(path):
        with lab.page.expect_file_chooser() as chooser:
            widget.get_by_role("button", name="Upload a file").click()
        chooser.value.set_files(path)

    widget.locator("textarea").fill("Desk\tPrice (Min)\n<b>Oak</b>\t3\nPine\t2\nWeight\t1")
    expect(widget).to_contain_text("Read the pasted cells: 2 alternatives, 1 criterion.")
    expect(widget).to_contain_text("<b>Oak</b>")

    book = openpyxl.Workbook()
    book.active.append(["Our project"])
    sheet = book.create_sheet("Offers")
    for row in (["Desk", "Price (Min)"], ["Ash", 3], ["Elm", 2], ["Weight", 1]):
        sheet.append(row)
    book.save(tmp_path / "desks.xlsx")
    upload(tmp_path / "desks.xlsx")
    expect(widget).to_contain_text('Could not read "desks.xlsx"')
    widget.get_by_label("sheet=").select_option("Offers")
    expect(widget).to_contain_text("Elm")

    (tmp_path / "towns.csv").write_bytes(TOWNS.encode("cp1252"))
    upload(tmp_path / "towns.csv")
    expect(widget).to_contain_text('Cell B2 ("Málaga", "Rent") holds "1,250"')
    widget.get_by_label("decimal=").select_option("Point: 1,234.5")
    expect(widget).to_contain_text('Left out: column D "Notes"')

    notebook.locator(".jp-InputArea", has_text="mine = uploader.problem").locator(".jp-InputPrompt").click()
    lab.command("notebook:run-all-below")
    lab.wait_idle()
    saved = notebook.get_by_text("Saved as my_results_3.xlsx")
    expect(saved).to_be_visible()
    assert mt.read_problem(folder / "my_results_3.xlsx").matrix.at["Málaga", "Rent"] == 1250
    assert {path: path.read_bytes() for path in earlier} == earlier
