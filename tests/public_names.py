"""Lists the public names of headers that clang-format has laid out, and writes docs/reference.md.

Usage: public_names.py           fails if the page is not what the headers give
       public_names.py --write   rewrites it
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

TOP = Path(__file__).resolve().parent.parent
PAGE = TOP / "docs/reference.md"
INTRO = """# Reference

Every public name, by header, as `tests/public_names.py` reads it from the comments there. All are
in the namespace `flowshop`. `<flowshop/flowshop.hpp>` includes all but `io/`, `milp/` and
`generate/`, which `<flowshop/io.hpp>` includes, plants, which `<flowshop/plant.hpp>` includes,
`running/`, which `<flowshop/running.hpp>` includes, and `ext/`.
Whatever is in `flowshop::detail` may change.
"""
NOISE = re.compile(r'"(?:\\.|[^"\\])*"|\'(?:\\.|[^\'\\])\'|\[\[.*?\]\]')


@dataclass
class Name:
    name: str
    comment: str
    members: list[str]


def statements(text: str) -> Iterator[tuple[str, str, str]]:
    """Each declaration at the top of `text`: its comment, its head, and what its braces hold."""
    comment: list[str] = []
    lines: list[str] = []
    code = ""
    for line in text.splitlines():
        bare = NOISE.sub("", line).split("//")[0].strip()
        if not lines and (not bare or bare.startswith("#")):
            is_doc = line.strip().startswith("///")
            comment = [*comment, line.strip()[3:]] if is_doc else []
            continue
        lines.append(line)
        code += bare + " "
        ends = bare.endswith((";", "}")) or bare in ("public:", "private:", "protected:")
        if ends and code.count("{") == code.count("}") and code.count("(") == code.count(")"):
            opens = next((i for i, each in enumerate(lines) if "{" in each), len(lines))
            trailing = line.partition("///<")[2] if len(lines) == 1 else ""
            yield "\n".join(comment) or trailing, code, "\n".join(lines[opens + 1 : -1])
            comment, lines, code = [], [], ""


def without_angles(code: str) -> str:
    while (shorter := re.sub(r"(?<=\w)\s?<[^<>]*>", "", code)) != code:
        code = shorter
    return code


def declared(head: str) -> str:
    """The name that a declaration introduces, or nothing if it is not a new public one."""
    head = without_angles("".join(head.partition("{")[:2])).replace("template ", "")
    head = re.sub(r"^requires ?(\(.*?\)|\S+) ", "", head)
    unnamed = r"static_assert|friend|(class|struct) \w+;|\w+\(.*\) ->|.*\boperator\b|~"
    if re.match(unnamed + r"|using \S+::\w+;", head):
        return ""
    found = re.match(r"(?:enum class|class|struct|concept|using|namespace) ([\w:]+)", head)
    found = found or re.search(r"\(\*(\w+)\)", head.split("=")[0])
    found = found or re.search(r"(\w+) ?[({=;]", head)
    return found[1] if found else ""


def members_of(name: str, head: str, body: str) -> list[str]:
    kind = re.search(r"\b(enum|class|struct|namespace)\b", without_angles(head).split("(")[0])
    if not kind:
        return []
    if kind[1] == "enum":
        return re.findall(r"[{,]\s*(\w+)", head)
    public = kind[1] != "class"
    found = []
    for _, member, _ in statements(body):
        if member.strip().endswith(":"):
            public = member.startswith("public")
        elif public:
            found.append(declared(member))
    return [each for each in dict.fromkeys(found) if each and each != name]


def public_names(text: str) -> list[Name]:
    names: dict[str, Name] = {}
    blocks = r"^namespace flowshop(?:::(?!detail)(\w+))? \{\n(.*?)^\}  // namespace flowshop"
    for inner, block in re.findall(blocks, text, re.S | re.M):
        private = r"^namespace detail \{.*?^\}  // namespace detail"
        visible = re.sub(private, "", block, flags=re.S | re.M)
        for comment, head, body in statements(visible):
            if own := declared(head):
                name = f"{inner}::{own}" if inner else own
                names.setdefault(name, Name(name, comment, members_of(own, head, body)))
    return list(names.values())


def cell_text(comment: str) -> str:
    """The whole comment on one line, with a break before each item and each line of code."""
    parts = []
    for paragraph in comment.split("\n\n"):
        if paragraph.startswith("   "):
            parts += [f"`` {' '.join(line.split())} ``" for line in paragraph.splitlines()]
        else:
            parts += [" ".join(item.split()) for item in re.split(r"\n(?= - )", paragraph)]
    return "<br>".join(parts).replace("|", "\\|")


def page() -> str:
    text = INTRO
    root = TOP / "include/flowshop"
    for header in sorted(root.rglob("*.hpp")):
        if names := public_names(header.read_text()):
            text += f"\n## `{header.relative_to(root)}`\n\n"
            text += "| Name | Meaning | Members |\n|---|---|---|\n"
            for each in names:
                members = ", ".join(f"`{member}`" for member in each.members)
                text += f"| `{each.name}` | {cell_text(each.comment)} | {members} |\n"
    return text


def main() -> int:
    text = page()
    if sys.argv[1:] == ["--write"]:
        PAGE.write_text(text)
    faults = [f"{name} has no /// comment" for name in re.findall(r"^\| (\S+) \|  \|", text, re.M)]
    if PAGE.read_text() != text:
        faults.append("docs/reference.md is out of date: run tests/public_names.py --write")
    print("\n".join(faults) or "the reference has every public name")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
