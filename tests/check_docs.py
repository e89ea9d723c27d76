"""Checks that the docs' links lead somewhere, and that their snippets are the examples' code.

A snippet is a cpp block that follows a line `<!-- from examples/name.cpp -->`. Its lines must stand
together in that file, however far they are indented. `// ...` stands for lines that are left out.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

TOP = Path(__file__).resolve().parent.parent
ONLY_SNIPPETS = {"README.md", "guide.md", "optimisers.md", "penalties.md", "timing.md"}


def unindented(code: str) -> str:
    return "".join(f"\n{line.strip()}" for line in code.strip().splitlines()) + "\n"


def snippet_faults(page: Path, text: str) -> Iterator[str]:
    for origin, code in re.findall(r"(?:<!-- from (\S+) -->\n)?```cpp\n(.*?)```", text, re.S):
        if not origin:
            if page.name in ONLY_SNIPPETS:
                yield f"this block names no example that it comes from:\n{code}"
            continue
        rest = unindented((TOP / origin).read_text()) if (TOP / origin).is_file() else ""
        for part in code.split("// ...\n"):
            _, found, rest = rest.partition(unindented(part))
            if not found:
                yield f"this is not in {origin}:\n{part}"
                break


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def link_faults(page: Path, text: str) -> Iterator[str]:
    prose = re.sub(r"```.*?```|`[^`\n]*`", "code", text, flags=re.S)
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield f"the link to {link} leads nowhere"


def main() -> int:
    pages = [TOP / "README.md", *sorted(TOP.glob("docs/*.md"))]
    faults = [
        f"{page.relative_to(TOP)}: {fault}"
        for page in pages
        for check in (snippet_faults, link_faults)
        for fault in check(page, page.read_text())
    ]
    readme = pages[0].read_text()
    faults += [
        f"README.md does not link to docs/{page.name}"
        for page in pages[1:]
        if f"(docs/{page.name})" not in readme
    ]
    print("\n".join(faults) or f"{len(pages)} pages are in order")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
