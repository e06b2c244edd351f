"""Reads what is typed into a number field: a number, or a sum such as 2*50 or 100*cos(30)."""

import ast
import math
import operator
import re
import unicodedata
import warnings
from collections.abc import Callable

from meshes.support.textfile import decimal_point

_LONGEST = 200
_SIGNS = str.maketrans({"。": ".", "−": "-", "–": "-", "×": "*", "÷": "/", "^": "**", "π": "pi", "°": ""})
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
}


def _sin(degrees: float) -> float:
    return round(math.sin(math.radians(degrees)), 15)  # so that sin(180) is 0


_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sin": _sin,
    "cos": lambda degrees: _sin(degrees + 90),
    "tan": lambda degrees: _sin(degrees) / _sin(degrees + 90),
    "sqrt": math.sqrt,
    "abs": abs,
}


def evaluate(text: str, unit: str = "") -> float:
    """Angles are in degrees, and `unit` may stand after any number. Raises ValueError, saying why."""
    shown = f"“{text.strip()[:40]}”"
    powers = re.sub("[⁰¹²³⁴-⁹]+", r"^\g<0>", text)  # NFKC would turn 2² into 22
    if len(text) > _LONGEST or any("<fraction>" in unicodedata.decomposition(sign) for sign in text):
        raise ValueError(f"{shown} is not a number")
    plain = unicodedata.normalize("NFKC", powers).lower().translate(_SIGNS)
    if unit := unit.strip():
        plain = re.sub(rf"{re.escape(unit)}(?!\s*[\w.(])", "", plain)
    plain = re.sub(r"[0-9]*,[0-9]+", lambda number: _pointed(number[0]), plain)
    plain = re.sub(r"(?<![\w.])0+(?=[0-9])", "", plain).strip()  # Python refuses 007
    try:
        if not re.fullmatch(r"[a-z0-9.+\-*/() ]+", plain) or re.search(r"0[xob]", plain):
            raise SyntaxError
        with warnings.catch_warnings(action="ignore"):
            value = _value_of(ast.parse(plain, mode="eval").body)
    except SyntaxError:
        raise ValueError(f"{shown} is not a number, or a sum such as 2*50 or cos(30)") from None
    except (ArithmeticError, ValueError):
        value = math.nan
    if not math.isfinite(value):
        raise ValueError(f"{shown} has no finite value")
    return value


def _pointed(word: str) -> str:
    """The library's refusal is reworded here, where the catalogue of translations can find it."""
    try:
        return decimal_point(word)
    except ValueError:
        small, large = word.replace(",", "."), word.replace(",", "")
        raise ValueError(f"“{word}” could mean {small} or {large}; write one of those") from None


def _value_of(node: ast.expr) -> float:
    match node:
        case ast.Constant(int() | float() as number):
            return float(number)
        case ast.Name("pi"):
            return math.pi
        case ast.UnaryOp(sign, operand) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_value_of(operand))
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_value_of(left), _value_of(right))
        case ast.Call(ast.Name(name), [argument], []) if name in _FUNCTIONS:
            return _FUNCTIONS[name](_value_of(argument))
    raise SyntaxError
