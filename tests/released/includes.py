"""Checks that each header of a release is still there, and that those for users bring all the
public names that they did.

Usage: includes.py COMMIT
"""

import re
import subprocess
import sys
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(TOP / "tests"))

from public_names import public_names  # noqa: E402


def git(*words: str) -> str:
    return subprocess.check_output(["git", "-C", str(TOP), *words], text=True)


def names_by_header(texts: dict[str, str]) -> dict[str, set[str]]:
    """What including each header declares."""
    own = {path: {each.name for each in public_names(text)} for path, text in texts.items()}
    found = {}
    for path in texts:
        reached = [path]
        for each in reached:
            included = re.findall(r"^#include <(flowshop/.*)>", texts[each], re.M)
            reached += [other for other in included if other not in reached]
        found[path] = set().union(*(own[each] for each in reached if each.endswith(".hpp")))
    return found


def main() -> int:
    commit = sys.argv[1]
    paths = git("ls-tree", "-r", "--name-only", f"{commit}:include").split()
    texts = {path: git("show", f"{commit}:include/{path}") for path in paths}
    then = names_by_header(texts)
    root = TOP / "include"
    now = names_by_header({str(p.relative_to(root)): p.read_text() for p in root.rglob("*.?pp")})
    faults = [f"{path} is gone" for path in then if path not in now]
    for path in then.keys() & now.keys():
        for_users = public_names(texts[path]) or "namespace" not in texts[path]
        if for_users and (lost := then[path] - now[path]):
            faults.append(f"{path} no longer brings {', '.join(sorted(lost))}")
    print("\n".join(sorted(faults)) or f"{len(then)} released headers bring what they did")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
