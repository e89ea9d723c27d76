"""The program among links, descriptors, pipes, permissions and signals."""

from __future__ import annotations

import json
import os
import resource
import select
import shlex
import shutil
import signal
import subprocess
import time
import unittest
from typing import Any

from program_test import PROGRAM, Session

SOLVE = ("solve", "jobs.csv", "--search", "edd")
NOBODY = 65534


class Files(Session):
    def shell(self, line: str, code: int = 0, **settings: Any) -> str:
        """Solves with `line` after the arguments, and returns what was printed."""
        command = ["sh", "-c", f"{shlex.join([PROGRAM, *SOLVE])} {line}"]
        done = subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, check=False, **settings
        )
        self.assertEqual(done.returncode, code, done.stderr)
        return str(done.stdout)

    def as_a_user(self, output: str, code: int = 0) -> None:
        """Permissions do not bind root, who therefore runs a copy of the program as nobody."""
        user = NOBODY if os.geteuid() == 0 else None
        self.folder.chmod(0o755)
        words = [shutil.copy(PROGRAM, self.folder), *SOLVE, "--output", output]
        done = subprocess.run(words, cwd=self.folder, capture_output=True, user=user, check=False)
        self.assertEqual(done.returncode, code, done.stderr)

    def assert_result(self, name: str, before: str = "") -> None:
        text = (self.folder / name).read_text()
        self.assertTrue(text.startswith(before), text)
        self.assertEqual(json.loads(text[len(before) :])["format"], "flowshop-result/1")

    def test_a_descriptor_is_written_to_and_its_file_is_kept(self) -> None:
        (self.folder / "link").symlink_to("/dev/fd/3")
        for name in ("/dev/fd/3", "/proc/self/fd/3", "/dev//fd/../fd/3", "link"):
            if name.startswith("/proc") and not os.path.isdir("/proc/self"):
                continue
            self.write("log", "earlier\n")
            self.assertIn("cost", self.shell(f"--output {name} 3>>log"))
            self.assert_result("log", "earlier\n")
        self.shell("--output /dev/fd/3 3<log", code=2)
        self.shell("--output /dev/fd/9 9>&-", code=2)
        self.assert_result("log", "earlier\n")

    def test_standard_output_under_any_name_gets_one_document(self) -> None:
        for line in ("-", "/dev/stdout", "/dev/fd/1 --json", "/dev/fd/3 3>&1"):
            self.assertIn("cost", json.loads(self.shell(f"--output {line}")))
        self.write("log", "earlier\n")
        self.shell("--output log >>log")
        self.assert_result("log", "earlier\n")
        self.assertTrue(self.shell("--gantt /dev/stdout").endswith("</svg>\n"))
        self.refused("solve jobs.csv --output - --gantt /dev/stdout", "both standard output")

    def test_links_to_a_file_that_is_not_there_yet_stay_links(self) -> None:
        (self.folder / "plans").mkdir()
        (self.folder / "first").symlink_to("plans/second")
        (self.folder / "plans/second").symlink_to("plan.json")
        self.refused("solve jobs.csv --output first --gantt ./plans/second", "overwrite")
        self.shell("--output first")
        self.assertTrue((self.folder / "first").is_symlink())
        self.assertEqual(sorted(os.listdir(self.folder / "plans")), ["plan.json", "second"])
        self.assert_result("plans/plan.json")
        (self.folder / "loop").symlink_to("loop")
        self.shell("--output loop", code=2)
        self.assertTrue((self.folder / "loop").is_symlink())

    def test_hard_links_see_the_new_content(self) -> None:
        self.write("plan.json", "")
        os.link(self.folder / "plan.json", self.folder / "other")
        for old in ("", "short", "long" * 9999):
            self.write("plan.json", old)
            self.shell("--output plan.json")
            self.assert_result("other")

    def test_a_file_is_replaced_in_one_step_and_keeps_its_owner_and_mode(self) -> None:
        self.write("plan.json", "old")
        plan = self.folder / "plan.json"
        owner = (NOBODY, NOBODY) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
        os.chown(plan, *owner)
        plan.chmod(0o640)
        with plan.open() as reader:
            self.shell("--output plan.json")
            self.assertEqual(reader.read(), "old")
        now = plan.stat()
        self.assertEqual((now.st_uid, now.st_gid, now.st_mode & 0o777), (*owner, 0o640))
        self.assert_result("plan.json")

    def test_a_file_keeps_its_extended_attributes(self) -> None:
        self.write("plan.json", "old")
        try:
            os.setxattr(self.folder / "plan.json", "user.shift", b"night")
        except (AttributeError, OSError):
            self.skipTest("the file system has none")
        self.shell("--output plan.json")
        self.assertEqual(os.getxattr(self.folder / "plan.json", "user.shift"), b"night")

    def test_the_files_permission_decides_and_not_the_folders(self) -> None:
        plans = self.folder / "plans"
        plans.mkdir()
        self.addCleanup(plans.chmod, 0o755)
        for folder_mode, mode, code in [(0o555, 0o666, 0), (0o777, 0o666, 0), (0o777, 0o444, 2)]:
            self.write("plans/plan.json", "old")
            (plans / "plan.json").chmod(mode)
            plans.chmod(folder_mode)
            self.as_a_user("plans/plan.json", code)
            self.assertEqual((plans / "plan.json").read_text() == "old", code != 0)
            self.assertEqual((plans / "plan.json").stat().st_uid, os.geteuid())
            self.assertEqual(os.listdir(plans), ["plan.json"])

    def test_a_write_past_a_quota_leaves_the_old_file(self) -> None:
        def limit() -> None:
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

        for links in (["plan.json"], ["other", "plan.json"]):
            for old in ("short", "long" * 9999):
                self.write("plan.json", old)
                self.shell("--output plan.json", code=2, preexec_fn=limit)
                self.assertEqual((self.folder / "plan.json").read_text(), old)
                self.assertEqual(sorted(os.listdir(self.folder)), ["jobs.csv", *links])
            os.link(self.folder / "plan.json", self.folder / ("other" * len(links)))


class Pipes(Session):
    def blocked(self, *words: str, blocking: bool = True) -> tuple[subprocess.Popen[bytes], int]:
        """A run that prints more than a pipe holds, and the end of the pipe to read from."""
        rows = (f"{'J' * 2000}{j},{j % 7},{j % 11},{j % 13}\n" for j in range(60))
        self.write("big.csv", "job,Cut,Weld,Paint\n" + "".join(rows))
        ours, theirs = os.pipe()
        os.set_blocking(theirs, blocking)
        command = [PROGRAM, "solve", "big.csv", "--objective", "flowtime", "--json", *words]
        run = subprocess.Popen(command, cwd=self.folder, stdout=theirs, stderr=subprocess.DEVNULL)
        os.close(theirs)
        self.addCleanup(os.close, ours)
        self.addCleanup(run.wait)
        self.addCleanup(run.kill)
        return run, ours

    def test_an_output_that_does_not_block_gets_everything(self) -> None:
        run, pipe = self.blocked("--search", "edd", blocking=False)
        printed = b"".join(iter(lambda: os.read(pipe, 100), b""))
        self.assertEqual((run.wait(), len(json.loads(printed)["jobs"])), (0, 60))

    def test_a_signal_after_the_search_ends_the_program(self) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            run, pipe = self.blocked("--search", "edd")
            select.select([pipe], [], [])
            run.send_signal(number)
            self.assertEqual(run.wait(120), -number)

    def test_so_does_another_one_after_a_signal_has_stopped_the_search(self) -> None:
        search = ("--search", "iterated-greedy", "--time-limit", "600", "--threads", "1")
        run, pipe = self.blocked(*search, "--output", "plan.json")
        while not (self.folder / "plan.json").exists():
            self.assertIsNone(run.poll())
            time.sleep(0.01)
        run.terminate()
        select.select([pipe], [], [])
        time.sleep(1.1)  # Until then, another signal counts as the same one.
        run.terminate()
        self.assertEqual(run.wait(120), -signal.SIGTERM)


class Help(Session):
    def test_the_help_is_wrapped_once_and_keeps_its_columns(self) -> None:
        lines = self.call("solve", "--help").stdout.splitlines()
        self.assertLessEqual(max(map(len, lines)), 100)
        self.assertIn("  edd".ljust(28) + "Earliest due date first.", lines)
        self.assertIn("  --json".ljust(28) + "Print JSON in place of the table.", lines)


if __name__ == "__main__":
    unittest.main()
