"""Each element's properties, from its attributes, the style sheets and its ancestors."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from raster.drawing.spelling import quoted
from raster.drawing.svg import values
from raster.drawing.svg.report import Report
from raster.drawing.svg.tree import Node, Tree
from raster.drawing.svg.values import CURRENT, Length, Viewport
from raster.geometry.path_data import NUMBER
from raster.geometry.transform import IDENTITY

Properties = dict[str, Any]
_Declaration = tuple[str, str, bool]
"""A name, a value, and whether it is important."""

_BLACK = 0, 0, 0, 255
_INHERIT = object()
_SIMPLE_STYLE = re.compile(r"(?:[^\"'\\/!(){}\[\]]++|\([^\"'\\/;()]*+\)|'[^'\\;!]*+')*+")
_VARIABLE = re.compile(r"var\(\s*+(--[\w-]++)\s*+(?:,((?:[^()]|\([^()]*+\))*+))?\)")
_FONT = re.compile(rf"((?:\S++\s++){{0,4}}?)({NUMBER}(?:[a-z]++|%))(?:\s*+/\s*+\S++)?\s++(.++)", re.DOTALL)
_FONT_SIZES = ("xx-small", "x-small", "small", "medium", "large", "x-large", "xx-large")
_ORIGINS = {"left": "0%", "top": "0%", "center": "50%", "right": "100%", "bottom": "100%"}
_LONGEST_VALUE = 100_000


class _Unresolved(NamedTuple):
    """A value with `var()` in it, which is known only where the element is drawn."""

    text: str


def _one_of(*words: str, **same: str) -> Callable[[str], str]:
    meanings = {word: word for word in words} | {key.replace("_", "-"): word for key, word in same.items()}
    return lambda text: meanings[text.lower()]


def _dashes(text: str) -> tuple[Length, ...]:
    found = () if text.lower() == "none" else values.lengths(text)
    return found if all(each.value >= 0 for each in found) else ()


def _miter_limit(text: str) -> float:
    if (limit := values.number(text)) < 1:
        raise ValueError
    return limit


def _is_stroke_first(text: str) -> bool:
    words = [] if text.lower() == "normal" else list(map(_one_of("fill", "stroke", "markers"), text.split()))
    if len(set(words)) < len(words):
        raise ValueError
    order = [*words, "fill", "stroke"]
    return order.index("stroke") < order.index("fill")


def _font_size(text: str) -> Length:
    if text in _FONT_SIZES:
        return Length(16 * 1.2 ** (_FONT_SIZES.index(text) - 3))
    found = values.size({"larger": "120%", "smaller": "83.3%"}.get(text, text))
    return Length(found.value / 100, "em") if found.unit == "%" else found


def _is_bold(text: str) -> bool:
    return (
        values.number({"normal": "400", "lighter": "400", "bold": "700", "bolder": "700"}.get(text, text))
        >= 600
    )


def _origin(text: str) -> tuple[Length, ...]:
    first, second = [*text.lower().split(), "center"][:2]
    if first in ("top", "bottom") or second in ("left", "right"):
        first, second = second, first
    return tuple(values.length(_ORIGINS.get(word, word)) for word in (first, second))


def _spacing(text: str) -> Length:
    return Length(0) if text == "normal" else values.length(text)


_RULE = _one_of("nonzero", "evenodd")
_INHERITED: dict[str, tuple[Callable[[str], Any], Any]] = {
    "color": (values.color, _BLACK),
    "fill": (values.paint, _BLACK),
    "fill-opacity": (values.share, 1),
    "fill-rule": (_RULE, "nonzero"),
    "stroke": (values.paint, None),
    "stroke-opacity": (values.share, 1),
    "stroke-width": (values.size, Length(1)),
    "stroke-linecap": (_one_of("butt", "round", "square"), "butt"),
    "stroke-linejoin": (_one_of("miter", "round", "bevel", miter_clip="miter", arcs="miter"), "miter"),
    "stroke-miterlimit": (_miter_limit, 4),
    "stroke-dasharray": (_dashes, ()),
    "stroke-dashoffset": (values.length, Length(0)),
    "paint-order": (_is_stroke_first, False),
    "clip-rule": (_RULE, "nonzero"),
    "visibility": (_one_of("visible", "hidden", collapse="hidden"), "visible"),
    "shape-rendering": (str.lower, "auto"),
    "image-rendering": (str.lower, "auto"),
    "font-size": (_font_size, Length(16)),
    "font-family": (str, ""),
    "font-weight": (_is_bold, False),
    "font-style": (str.lower, "normal"),
    "text-anchor": (_one_of("start", "middle", "end"), "start"),
    "direction": (_one_of("ltr", "rtl"), "ltr"),
    "writing-mode": (str.lower, "lr"),
    "white-space": (str.lower, "normal"),
    "dominant-baseline": (str.lower, "auto"),
    "letter-spacing": (_spacing, Length(0)),
    "word-spacing": (_spacing, Length(0)),
    **dict.fromkeys(("marker", "marker-start", "marker-mid", "marker-end"), (values.link, "")),
}
_OWN: dict[str, tuple[Callable[[str], Any], Any]] = {
    "opacity": (values.share, 1),
    "display": (str.lower, "inline"),
    "overflow": (str.lower, "hidden"),
    "transform": (values.transform, IDENTITY),
    "transform-origin": (_origin, ()),
    "transform-box": (str.lower, "view-box"),
    "background-color": (values.color, None),
    "stop-color": (values.color, _BLACK),
    "stop-opacity": (values.share, 1),
    "vector-effect": (str.lower, "none"),
    "mask-type": (_one_of("luminance", "alpha"), "luminance"),
    "mix-blend-mode": (str.lower, "normal"),
    "text-decoration": (str.lower, "none"),
    "baseline-shift": (str.lower, "baseline"),
    **dict.fromkeys(("clip-path", "mask", "filter"), (values.link, "")),
}
"""The parser and first value of each property that is handed down, and of each that is not."""
_KNOWN = _INHERITED | _OWN
INITIAL: Properties = {name: first for name, (_, first) in _KNOWN.items()}
_RESET: Properties = {name: first for name, (_, first) in _OWN.items()}
_SPACE = "{http://www.w3.org/XML/1998/namespace}space"


class Cascade:
    def __init__(self, tree: Tree, report: Report) -> None:
        self._report = report
        self._parsed: dict[tuple[str, str], Properties] = {}
        self._styles: dict[str, tuple[Properties, Properties]] = {}
        self._in_place: dict[Node, Properties] = {}
        matched = dict(self._matched(tree))
        for node in tree.nodes:
            declared: Properties = {}
            node.declared = declared
            for name, text in node.items() if node.kind else ():
                if name in _KNOWN:
                    declared |= self._parse(name, text, node)
                elif name == _SPACE:
                    declared["white-space"] = "pre" if text == "preserve" else "normal"
            blocks = [*matched.get(node, ()), self._style(node)]
            for part in [block[is_important] for is_important in (False, True) for block in blocks]:
                declared |= part

    def computed(self, node: Node, parent: Properties) -> Properties:
        """Lengths in em are measured here, so that descendants inherit the result."""
        own = parent | _RESET | node.declared
        for name, value in node.declared.items():
            if isinstance(value, _Unresolved):
                text = _VARIABLE.sub(lambda found: own.get(found[1]) or found[2] or "", value.text, 16)
                value = self._parse(name, text, node).get(name, _INHERIT) if "var(" not in text else _INHERIT
            own[name] = parent[name] if value is _INHERIT or (name, value) == ("color", CURRENT) else value
        if own["font-size"].unit:
            own["font-size"] = Length(Viewport(0, 0).measure(own["font-size"], "", parent["font-size"].value))
        size = own["font-size"].value
        for name in ("stroke-width", "stroke-dashoffset", "letter-spacing", "word-spacing"):
            own[name] = own[name].with_font(size)
        if "stroke-dasharray" in node.declared:
            own["stroke-dasharray"] = tuple(each.with_font(size) for each in own["stroke-dasharray"])
        return own

    def in_place(self, node: Node | None) -> Properties:
        """Inherited from where it stands in the file, as a gradient's and a clip's are."""
        line = []
        while node is not None and node not in self._in_place:
            line.append(node)
            node = node.parent
        found = INITIAL if node is None else self._in_place[node]
        for each in reversed(line):
            self._in_place[each] = found = self.computed(each, found)
        return found

    def _parse(self, name: str, text: str, node: Node) -> Properties:
        """Empty for a wrong value, which leaves the one before it in force."""
        if (name, text) not in self._parsed:
            try:
                self._parsed[name, text] = _parsed(name, text.strip())
            except (ValueError, KeyError):
                self._parsed[name, text] = {}
                self._report.fault(node.line, f"{name} cannot be {quoted(text)}")
        return self._parsed[name, text]

    def _block(self, declarations: Iterable[_Declaration], node: Node) -> tuple[Properties, Properties]:
        """The ordinary properties, and the important ones."""
        block: tuple[Properties, Properties] = {}, {}
        for name, text, is_important in declarations:
            if name in _KNOWN or name == "font" or name.startswith("--"):
                block[is_important].update(self._parse(name, text, node))
        return block

    def _style(self, node: Node) -> tuple[Properties, Properties]:
        text = node.get("style", "") if node.kind else ""
        if text not in self._styles:
            if _SIMPLE_STYLE.fullmatch(text):  # nearly always, and many times sooner
                pairs = (item.partition(":") for item in text.split(";"))
                found: Iterable[_Declaration] = (
                    (_key(name.strip()), value, False) for name, _, value in pairs
                )
            else:
                self._report.spend("characters of CSS", len(text), node.line)
                found = _declarations(text)
            self._styles[text] = self._block(found, node)
        return self._styles[text]

    def _matched(self, tree: Tree) -> Iterator[tuple[Node, list[tuple[Properties, Properties]]]]:
        """The style sheets' blocks for each element, weakest first."""
        sheets = [
            n for n in tree.nodes if n.kind == "style" and n.get("type", "").strip() in ("", "text/css")
        ]
        if not sheets:
            return
        import cssselect2

        matcher = cssselect2.Matcher()
        for sheet in sheets:
            text = "".join(sheet.itertext())
            text, fonts = re.subn(r"@font-face\s*+\{[^{}]*+\}", "", text)
            if fonts:
                self._report.leave_out("embedded fonts")
            self._report.spend("characters of CSS", len(text), sheet.line)
            for rule in self._rules(text):
                block = self._block(_declarations(rule.content), sheet)
                try:
                    for selector in cssselect2.compile_selector_list(rule.prelude):
                        selector.test = self._counted(selector.test, sheet)
                        matcher.add_selector(selector, block)
                except (cssselect2.SelectorError, SyntaxError, MemoryError):  # the last two from long ones
                    self._report.fault(sheet.line + rule.source_line - 1, "a CSS selector cannot be read")
        for element in _counting_wrapper(self._report).from_xml_root(tree.root).iter_subtree():
            yield element.etree_element, [match[3] for match in matcher.match(element) if not match[2]]

    def _counted(self, test: Callable[[Any], bool], sheet: Node) -> Callable[[Any], bool]:
        def counted(element: Any) -> bool:
            self._report.spend("tests of CSS selectors", 1, sheet.line)
            return test(element)

        return counted

    def _rules(self, sheet: Any) -> Iterator[Any]:
        import tinycss2

        for rule in tinycss2.parse_stylesheet(sheet, skip_comments=True, skip_whitespace=True):
            if rule.type == "qualified-rule":
                yield rule
            elif rule.type == "at-rule" and rule.lower_at_keyword == "import":
                self._report.leave_out("imported style sheets")
            elif rule.type == "at-rule" and rule.lower_at_keyword == "media" and rule.content:
                media = {each.strip().lower() for each in tinycss2.serialize(rule.prelude).split(",")}
                yield from self._rules(rule.content) if media & {"all", "screen"} else ()


def _counting_wrapper(report: Report) -> Any:
    """A selector such as `g g g g g g` tries every choice of ancestors, so each look at them is counted."""
    from cssselect2 import ElementWrapper

    def counted(relatives: Callable[[Any], Iterator[Any]]) -> property:
        def each_of(element: Any) -> Iterator[Any]:
            for relative in relatives(element):
                report.spend("tests of CSS selectors", 1, element.etree_element.line)
                yield relative

        return property(each_of)

    def chain(link: str) -> Callable[[Any], Iterator[Any]]:
        def follow(element: Any) -> Iterator[Any]:
            while (element := getattr(element, link)) is not None:
                yield element

        return follow

    relatives = {"ancestors": counted(chain("parent")), "previous_siblings": counted(chain("previous"))}
    return type("Counting", (ElementWrapper,), relatives)


def _key(name: str) -> str:
    return name if name.startswith("--") else name.lower()


def _declarations(block: Any) -> Iterator[_Declaration]:
    import tinycss2

    for each in tinycss2.parse_blocks_contents(block, skip_comments=True, skip_whitespace=True):
        if each.type == "declaration":
            text = "".join(token.serialize() for token in each.value if token.type != "comment")
            yield _key(each.name), text, each.important


def _parsed(name: str, text: str) -> Properties:
    if len(text) > _LONGEST_VALUE:
        raise ValueError
    if name.startswith("--"):
        return {name: text}
    if name == "font":
        found = _FONT.fullmatch(text)
        words = found[1].split() if found else []
        looks = {"font-weight": bool({"bold", "600", "700", "800", "900"} & {*words})}
        slant = {"font-style": "italic" if {"italic", "oblique"} & {*words} else "normal"}
        return {"font-size": _font_size(found[2]), "font-family": found[3], **looks, **slant} if found else {}
    parse, first = _KNOWN[name]
    if text.lower() == "inherit" or (text.lower() == "unset" and name in _INHERITED):
        return {name: _INHERIT}
    if text.lower() in ("initial", "unset"):
        return {name: first}
    return {name: _Unresolved(text) if "var(" in text else parse(text)} if text else {}
