"""The public names and signatures are a promise. public_interface.txt records them.

A line may be added to it, or gain an optional argument at its end; any other change breaks users' programs.
`python -m tests.test_public_interface` prints the interface as it is now.
"""

import inspect
import subprocess
import sys
import typing
from pathlib import Path

import meshes
import raster
import raster.drawing

PACKAGES = meshes, raster, raster.drawing
RESULTS = raster.Frame, raster.drawing.ScriptResult  # returned, never built by users
PROTOCOLS = "__array__", "__matmul__", "_repr_png_"


def signature_of(function):
    """Without annotations, whose spelling depends on the versions of Python and NumPy."""
    parameters, options = [], ""
    for each in inspect.signature(function).parameters.values():
        if typing.get_origin(each.annotation) is typing.Unpack:
            options = " with " + ", ".join(typing.get_args(each.annotation)[0].__annotations__)
        if each.name != "self":
            parameters.append(each.replace(annotation=each.empty))
    return f"{inspect.Signature(parameters)}{options}"


def class_lines(name, kind):
    bases = [
        base for base in kind.__mro__[1:-1] if base is raster.drawing.Shape or issubclass(base, Exception)
    ]
    built = kind not in RESULTS and inspect.isfunction(kind.__init__)
    yield name + (signature_of(kind) if built else "") + (f" is a {bases[0].__name__}" if bases else "")
    own = [base for base in kind.__mro__ if base.__module__ != "builtins"]
    for member in sorted({key for base in own for key in (*vars(base), *inspect.get_annotations(base))}):
        if not member.startswith("_") or member in PROTOCOLS:
            value = getattr(kind, member, None)
            is_method = inspect.isfunction(value) or inspect.ismethod(value)
            yield f"    .{member}{signature_of(value) if is_method else ''}"


def interface():
    for package in PACKAGES:
        for name in package.__all__:
            value, full_name = getattr(package, name), f"{package.__name__}.{name}"
            if inspect.isclass(value):
                yield from class_lines(full_name, value)
            else:
                yield full_name + (signature_of(value) if callable(value) else f" = {value!r}")


def test_the_public_names_and_signatures_are_the_recorded_ones():
    assert list(interface()) == Path(__file__).with_name("public_interface.txt").read_text().splitlines()


def test_every_public_name_is_offered_for_completion_before_its_first_use():
    program = "import meshes, raster.drawing\n"
    program += "print([{*p.__all__} - {*dir(p)} for p in (meshes, raster, raster.drawing)])"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout == "[set(), set(), set()]\n", done.stderr


if __name__ == "__main__":
    print("\n".join(interface()))
