"""Workbooks that other programs wrote, against the same tables as CSV."""

from __future__ import annotations

import shutil
import unittest

from program_test import HERE, STORED, Session

DATA = HERE.parent.parent / "examples" / "data"


class Workbooks(Session):
    def exported(self, book: object, changeovers: object) -> str:
        flags = ("--start", "2027-03-08T06:00", "--changeovers", f"Spray={changeovers}")
        self.call("export", str(book), *flags, "--output", "shop.json")
        return (self.folder / "shop.json").read_text()

    def test_libreoffice_and_openpyxl_give_what_csv_gives(self) -> None:
        expected = self.exported(DATA / "week.csv", DATA / "colours.csv")
        self.assertIn('"times": [45, 40, 70, 25], "due": 360,', expected)
        for book in (DATA / "week.xlsx", STORED / "week_openpyxl.xlsx"):
            with self.subTest(book.name):
                self.assertEqual(self.exported(book, "Colours"), expected)

    def test_messages_name_the_sheet_and_the_flags(self) -> None:
        shutil.copy(STORED / "week_openpyxl.xlsx", self.folder / "week.xlsx")
        self.refused("solve week.xlsx", 'sheet "Orders"', "row 3", "--start 2027")
        self.refused("solve week.xlsx --sheet Plan", '"About", "Orders", "Colours"')
        self.refused("solve jobs.csv --sheet 1", "--sheet is for --format xlsx")


if __name__ == "__main__":
    unittest.main()
