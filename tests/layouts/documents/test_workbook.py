import io

import openpyxl

from layouts.documents.workbook import book_of, link_cell


def test_a_link_is_whole_up_to_a_cells_limit_and_then_gives_way_to_a_message():
    longest = "http://example.org/?name=".ljust(32_767, "a")
    saved = book_of([("Links", [["Link"], [link_cell(longest)], [link_cell(longest + "a")]])])
    sheet = openpyxl.load_workbook(io.BytesIO(saved))["Links"]
    assert sheet["A2"].value == longest
    assert "too long for a cell" in sheet["A3"].value
