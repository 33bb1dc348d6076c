#!/usr/bin/python3
"""Runs the manual's commands, and checks its links.

Usage: tests/manual/run_commands.py SPILE [PAGE...]

A command is a line of a code block, fenced or indented, that starts with `spile` or `build/bin/spile`. Each page's
commands run in order, in a fresh copy of the folder that resources/samples/make fills. A command must exit with 0, or
with N if it ends in the comment `# exits with N`. A synopsis, which has an `[optional part]`, is not run.
"""
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COMMAND = re.compile(r"(?:build/bin/)?spile\s")
SYNOPSIS = re.compile(r"\s\[[A-Za-z-]")
STATUS = re.compile(r"#\s*exits with (\d+)")
LINK = re.compile(r"\]\(([^)\s]+)\)")
SECONDS_ALLOWED = 300


@dataclass(frozen=True)
class Line:
    number: int
    text: str
    is_code: bool


def lines_of(page: Path) -> Iterator[Line]:
    """A line that ends in a backslash is joined to the next."""
    is_fenced = False
    numbered = enumerate(page.read_text(encoding="utf-8").splitlines(), 1)
    for number, text in numbered:
        if text.lstrip().startswith("```"):
            is_fenced = not is_fenced
            continue
        is_code = is_fenced or text.startswith("    ")
        while is_code and text.endswith("\\"):
            text = text[:-1] + next(numbered, (0, ""))[1]
        yield Line(number, text.strip(), is_code)


def commands_of(page: Path) -> list[Line]:
    return [line for line in lines_of(page)
            if line.is_code and COMMAND.match(line.text) and not SYNOPSIS.search(line.text)]


def anchors_of(page: Path) -> set[str]:
    headings = (line.text for line in lines_of(page) if not line.is_code and line.text.startswith("#"))
    return {re.sub(r"[^\w -]", "", heading).strip().lower().replace(" ", "-") for heading in headings}


def link_faults(page: Path) -> Iterator[str]:
    for line in lines_of(page):
        for link in [] if line.is_code else LINK.findall(line.text):
            if re.match(r"[a-z]+:", link):
                continue
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists():
                yield f"{page}:{line.number}: there is no file for the link {link}"
            elif anchor and target.suffix == ".md" and anchor not in anchors_of(target):
                yield f"{page}:{line.number}: there is no heading for the link {link}"


def command_faults(page: Path, spile: Path, folder: Path) -> Iterator[str]:
    for line in commands_of(page):
        stated = STATUS.search(line.text)
        expected = int(stated[1]) if stated else 0
        done = subprocess.run([str(spile), *shlex.split(line.text, comments=True)[1:]], cwd=folder, check=False,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              encoding="utf-8", errors="replace", timeout=SECONDS_ALLOWED)
        if done.returncode != expected:
            yield f"{page}:{line.number}: exited with {done.returncode}, not {expected}: {line.text}\n{done.stdout}"


def main(arguments: list[str]) -> int:
    if not arguments:
        print(__doc__, file=sys.stderr)
        return 2
    spile = Path(arguments[0]).resolve()
    pages = [Path(name) for name in arguments[1:]] or [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    faults = [fault for page in pages for fault in link_faults(page)]
    count = 0
    with tempfile.TemporaryDirectory() as scratch:
        samples = Path(scratch, "samples")
        subprocess.run([ROOT / "resources/samples/make", samples], env={**os.environ, "SPILE": str(spile)},
                       check=True, stdout=subprocess.DEVNULL, timeout=SECONDS_ALLOWED)
        for index, page in enumerate(pages):
            if commands := commands_of(page):
                count += len(commands)
                faults += command_faults(page, spile, shutil.copytree(samples, Path(scratch, str(index))))
    if count == 0:
        faults.append("No command was found.")
    for fault in faults:
        print(fault)
    print(f"{count} commands on {len(pages)} pages, {len(faults)} faults.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
