"""The flags that say how to read a file, and the messages that name them."""

from __future__ import annotations

import unittest

from program_test import Session


class Reading(Session):
    def test_rows_settles_what_a_warning_leaves_open(self) -> None:
        for text in ("Job,1,2,3\nCut,4,5,6\nWeld,8,9,7\n", "2 3\n4 5 6\n8 9 7\n"):
            self.write("shop.txt", text)
            self.assertRegex(self.call("solve", "shop.txt").stderr, "warning: .*--rows machines")
            for rows, jobs in (("jobs", 2), ("machines", 3)):
                words = ("solve", "shop.txt", "--rows", rows)
                result = self.result(*words)
                self.assertEqual((len(result["jobs"]), result["cost"]), (jobs, 28))
                self.assertNotIn("warning", self.call(*words).stderr)

    def test_messages_name_flags(self) -> None:
        for text, flags, part in [
            ("job,X,Y\nA,1,2\nB,3,x\n", "", "--column 3=ignore"),
            ("job;X\nA;1.250\n", "", "--decimal-mark point"),
            ("1\n2\n4 1 1\n5 1 1\n", "", "give --due-factor"),
            ("3 2\n4 5 6\n8 9 7\n", "--index 2", "--index is 2"),
            ("3 2\n4 5 6\n8 9 7\n", "--column 1=due", "--column is for --format csv"),
            ("3 2\n4 5\n", "", "--format chooses among csv, json"),
        ]:
            with self.subTest(part):
                self.write("shop.txt", text)
                self.refused(f"solve shop.txt {flags}", part)


if __name__ == "__main__":
    unittest.main()
