"""Print the steps of a rasterizing algorithm, from the textbook loop that the fast code is tested against."""

import argparse
import json
import re
import sys
import warnings
from itertools import groupby

from raster.style.colors import parse_color
from raster.style.pens import RULES
from raster.support.imagefile import read_image
from viewer.base.errors import Exit
from viewer.base.wording import counted
from viewer.steps.algorithms import ALGORITHMS, SEED, Algorithm, Numbers, Options, find_algorithm, seed_walk
from viewer.steps.walks.numbers import plain, read_numbers
from viewer.steps.walks.walk import AnyWalk

EXAMPLE = "  rasterlab trace bresenham 20 10 30 18"
_OPTIONS = ("rule", "connectivity", "tolerance", "boundary", "samples")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    # Left alone, argparse takes "-1e3", "-1/2" and "-3,4" for options.
    parser._negative_number_matcher = re.compile(r"-[\d.]")
    parser.epilog = _listing()
    add = parser.add_argument
    add("algorithm", metavar="ALGORITHM", help="one of those below, in any letter case")
    add("numbers", metavar="NUMBERS", nargs="*", help="such as 12, -3.5 or 1/3")
    add("--json", action="store_true", help="print one JSON object in place of the table")
    add("--explain", action="store_true", help="say after each row why the step went that way")
    add("--limit", type=int, default=Options.limit, metavar="N", help="stop after N steps (%(default)s)")
    add("--rule", type=str.lower, choices=RULES, help="of a polygon fill (evenodd)")
    add("--connectivity", type=int, choices=(4, 8), help="of a seed fill (4)")
    add("--tolerance", type=int, metavar="N", help="of a seed fill, 0 to 255 in each channel (0)")
    add("--boundary", metavar="COLOR", help="where the boundary fill stops (black)")
    add("--image", metavar="FILE", help="a picture for a seed fill; the numbers are then only X Y")
    add("--samples", type=int, metavar="N", help=f"steps of t along a curve or span ({Options.samples})")


def run(arguments: argparse.Namespace) -> int:
    algorithm, numbers = find_algorithm(arguments.algorithm), read_numbers(" ".join(arguments.numbers))
    walk = _walk(algorithm, numbers, arguments)
    text = _as_json(algorithm, numbers, walk) if arguments.json else _as_table(walk, arguments.explain)
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "replace").decode(encoding))
    if not walk.complete:
        cause = (
            "see --limit" if len(walk.steps) == arguments.limit else "a brush this wide is traced no further"
        )
        warnings.warn(f"stopped after {counted(len(walk.steps), 'step')}; {cause}", stacklevel=1)
    return Exit.DONE


def _walk(algorithm: Algorithm, numbers: Numbers, arguments: argparse.Namespace) -> AnyWalk:
    given = {name: value for name in _OPTIONS if (value := getattr(arguments, name)) is not None}
    for name in given:
        if name not in algorithm.options:
            raise ValueError(f"--{name} does not apply to {algorithm.name}")
    if "boundary" in given:
        given["boundary"] = parse_color(given["boundary"], "--boundary")
    options = Options(limit=arguments.limit, **given)
    if arguments.image is None:
        return algorithm.walk(numbers, options)
    if algorithm.family is not SEED:
        raise ValueError(f"--image does not apply to {algorithm.name}")
    if len(numbers) != 2:
        raise ValueError(f"with --image, {algorithm.name} takes 2 numbers, X Y, but got {len(numbers)}")
    return seed_walk(algorithm.name, read_image(arguments.image), (0, 0), (numbers[0], numbers[1]), options)


def _as_table(walk: AnyWalk, explain: bool) -> str:
    if not walk.steps:
        return walk.idle
    rows = walk.table()
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    # Numbers line up at the right; words and lists at the left.
    numeric = [
        all(re.fullmatch(r"[-\d.]*", cell) for cell in column[1:]) for column in zip(*rows, strict=True)
    ]
    lines = []
    for index, row in enumerate(rows, -1):
        cells = zip(row, widths, numeric, strict=True)
        line = "  ".join(cell.rjust(width) if right else cell.ljust(width) for cell, width, right in cells)
        lines.append(f"{line}  {walk.why(index)}" if explain and index >= 0 else line.rstrip())
    if walk.complete and (outcome := walk.outcome()):
        lines.append(f"\n{outcome}")
    return "\n".join(lines)


def _as_json(algorithm: Algorithm, numbers: Numbers, walk: AnyWalk) -> str:
    steps = [
        {"step": index} | walk.record(index) | {"why": walk.why(index)} for index in range(len(walk.steps))
    ]
    whole = {"algorithm": algorithm.name, "numbers": numbers, "complete": walk.complete, "steps": steps}
    return json.dumps(plain(whole | (walk.result() if walk.complete else {})))


def _listing() -> str:
    lines = ["algorithms, their numbers, and an example of each kind:"]
    for family, members in groupby(ALGORITHMS.values(), key=lambda each: each.family):
        names = [each.name for each in members]
        lines.append(f"\n  {', '.join(names)}\n      {family.usage}: {family.meaning}")
        lines.append(
            f"      rasterlab trace {'bresenham' if 'bresenham' in names else names[0]} {family.example}"
        )
    return "\n".join(lines)
