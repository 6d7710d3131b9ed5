"""Writes the programs of the manual as a release has them, so that they outlive its pages.

Usage: python3 guides.py CHECKOUT FOLDER. A page's shell blocks become FOLDER/guides/PAGE.sh, its Python blocks
FOLDER/guides/PAGE.py, and every Rust block a test in FOLDER/guides.rs.
"""

import re
import sys
from pathlib import Path


def blocks(page: Path, language: str) -> list[tuple[str, str]]:
    """The attributes and the code of each block."""
    return re.findall(rf"^```{language}(,\w+)?\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def rust_test(name: str, attributes: str, code: str) -> str:
    """What rustdoc would make of a block."""
    code = re.sub(r"^# ", "", code, flags=re.MULTILINE)
    if "fn main(" in code:
        code += "main()\n"
    elif "Ok::<" not in code:
        code += "Ok::<(), ()>(())\n"
    mark = "" if "no_run" in attributes else "#[test]\n"
    return f"{mark}fn {name}() -> Result<(), impl std::fmt::Debug> {{\n{code}}}\n"


def record(checkout: Path, folder: Path) -> None:
    (folder / "guides").mkdir()
    tests = ["// Written by ../guides.py. Do not edit.\n"]
    for page in sorted([checkout / "README.md", *checkout.glob("docs/*.md"), *checkout.glob("crates/*/README.md")]):
        name = page.parent.name if page.parent.parent.name == "crates" else page.stem.lower()
        for language, suffix in (("sh", "sh"), ("python", "py")):
            if program := "".join(code for _, code in blocks(page, language)):
                (folder / f"guides/{name}.{suffix}").write_text(program, encoding="utf-8")
        tests += [rust_test(f"{name.replace('-', '_')}_{k}", *block) for k, block in enumerate(blocks(page, "rust"), 1)]
    (folder / "guides.rs").write_text("\n".join(tests), encoding="utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]), Path(sys.argv[2]))
