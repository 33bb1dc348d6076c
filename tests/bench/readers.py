#!/usr/bin/python3
"""Reads a file of each kind at a usual size and at ten times that.

Times are the processor's, for the whole of `spile convert`, the least of three runs. Exits 1 if time or memory grows
by over 13 times, which leaves room for sorting, caches and noise.
"""
import math
import resource
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

SPILE = Path(__file__).resolve().parents[2] / "build/bin/spile"


def spiral(count: int) -> Iterator[tuple[float, float]]:
    for i in range(count):
        radius = 10 + i / 1000
        yield round(radius * math.cos(i / 100), 5), round(radius * math.sin(i / 100), 5)


def segments(count: int) -> list[tuple[float, ...]]:
    points = list(spiral(count + 1))
    return sorted(start + end for start, end in zip(points, points[1:]))


def write_csv(file: Path, count: int) -> None:
    file.write_text("x;y\n" + "".join(f"{x};{y}\n" for x, y in spiral(count)).replace(".", ","), "utf-16")


def write_xlsx(file: Path, count: int) -> None:
    rows = "".join(f"<row><c><v>{x}</v></c><c><v>{y}</v></c></row>" for x, y in spiral(count))
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/workbook.xml", '<workbook><sheets><sheet name="A" r:id="a"/></sheets></workbook>')
        book.writestr("xl/_rels/workbook.xml.rels",
                      '<Relationships><Relationship Id="a" Target="a.xml"/></Relationships>')
        book.writestr("xl/a.xml", f"<worksheet><sheetData>{rows}</sheetData></worksheet>")


def write_dxf(file: Path, count: int) -> None:
    lines = "".join("0\nLINE\n10\n{}\n20\n{}\n11\n{}\n21\n{}\n".format(*ends) for ends in segments(count))
    file.write_text(f"0\nSECTION\n2\nENTITIES\n{lines}0\nENDSEC\n0\nEOF\n")


def write_svg(file: Path, count: int) -> None:
    file.write_text("<svg>" + "".join('<path d="M{} {}L{} {}"/>\n'.format(*ends) for ends in segments(count)) + "</svg>")


def write_ibl(file: Path, count: int) -> None:
    points = "".join(f"{i + 1} {x} {y} 0\n" for i, (x, y) in enumerate(spiral(count)))
    file.write_text("open\narclength\nbegin section\nbegin curve\n" + points)


def write_nc(file: Path, count: int) -> None:
    file.write_text("G21 G90 G0 X10 Y0 Z0\nG1 F500\n" + "".join(f"X{x:.5f} Y{y:.5f}\n" for x, y in spiral(count)))


def write_stl(file: Path, count: int) -> None:
    facet = "facet normal 0 0 1\nouter loop\nvertex {} {} 0\nvertex {} {} 0\nvertex 0 0 1\nendloop\nendfacet\n"
    file.write_text("solid a\n" + "".join(facet.format(*ends) for ends in segments(count)) + "endsolid a\n")


def time_used() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(file: Path) -> tuple[float, float]:
    runs = []
    for _ in range(3):
        before = time_used()
        done = subprocess.run(["/usr/bin/time", "-f", "%M", SPILE, "convert", file],
                              capture_output=True, text=True, check=True)
        runs.append((time_used() - before, float(done.stderr.split()[-1]) / 1024))
    return min(runs)


def main() -> int:
    worst = 0.0
    for write, count in [(write_csv, 300_000), (write_xlsx, 100_000), (write_dxf, 30_000), (write_svg, 30_000),
                         (write_ibl, 30_000), (write_nc, 100_000), (write_stl, 100_000)]:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / write.__name__.replace("_", ".")
            results = []
            for size in (count, 10 * count):
                write(file, size)
                results.append(measure(file))
        (time, memory), (long_time, large_memory) = results
        print(f"{file.suffix:5} {count:7} items: {time:.2f} s, {memory:.0f} MB; "
              f"ten times as many take {long_time / time:.1f} times as long, in {large_memory / memory:.1f} times the memory",
              flush=True)
        worst = max(worst, long_time / time, large_memory / memory)
    return 0 if worst <= 13 else 1


if __name__ == "__main__":
    sys.exit(main())
