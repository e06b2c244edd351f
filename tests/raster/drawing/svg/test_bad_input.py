import gzip

import numpy as np
import pytest

from meshes import FileFormatError
from raster.drawing import load, loads
from raster.drawing.svg import report, tree
from raster.support.imagefile import write_image
from tests.raster.drawing.svg.test_features import BOX, GREEN, svg
from viewer.base.inputs import kind_of

NAMED = svg(f'<g id="圆形">{GREEN}{GREEN}</g>')


@pytest.mark.parametrize(
    "data",
    [
        NAMED.encode("utf-8-sig"),
        NAMED.encode("utf-16"),
        NAMED.encode("utf-16-be"),
        f'<?xml version="1.0" encoding="GB2312"?>\r\n{NAMED}'.encode("gbk"),
        f'\n<?xml version="1.0" encoding="UTF-16"?>{NAMED}'.encode(),
        gzip.compress(NAMED.encode(), mtime=0),
        NAMED.replace('xmlns="http://www.w3.org/2000/svg"', "").encode(),
        (
            '<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [<!ENTITY ns_svg "http://www.w3.org/2000/svg">]>'
            + NAMED.replace("http://www.w3.org/2000/svg", "&ns_svg;")
        ).encode(),
    ],
    ids=range(8),
)
def test_an_svg_is_known_and_read_however_it_is_stored(tmp_path, data):
    (path := tmp_path / "unnamed").write_bytes(data)
    assert kind_of(path) == "svg"
    assert load(path) == loads(NAMED)


MASKED = '<path d="M0 0h9v9" fill="red" mask="url(#a{1})"/>'


def doubling(link, levels=40):
    return "".join(link.format(n + 1, n) for n in range(levels))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (svg("\n<g>\n<rect>\n</g>"), 4, "the <rect> of line 3 is not closed"),
        (svg("\n<g>\n<rect x=")[:-6], 3, "cut short, inside the <g>"),
        (svg("\n<rect x=1/>"), 2, "not valid XML"),
        ("<feed/>", 1, "not SVG"),
        ("", 1, "empty"),
        (svg("", 'width="0" height="9"'), 1, "nothing to draw"),
        (svg("", 'viewBox="0 0 1e6 1e6"'), 1, "give a size"),
        (svg("<g>" * 5000 + "</g>" * 5000), 1, "limit of 200 deep"),
        (svg('<g id="a0"/>' + doubling('<use id="a{}" href="#a{}"/>', 300)), 1, "limit of 200 deep"),
        (
            svg('<g id="a0"/>' + doubling('<g id="a{0}"><use href="#a{1}"/><use href="#a{1}"/></g>')),
            1,
            "every copy",
        ),
        (
            '<!DOCTYPE svg [<!ENTITY a0 "x">'
            + doubling('<!ENTITY a{0} "&a{1};&a{1};">')
            + "]>"
            + svg("&a40;"),
            1,
            "entities",
        ),
        (f'<!DOCTYPE svg [<!ENTITY a "{"x" * 50_000}">]>' + svg("&a;" * 50_000), 1, "entities"),
        (svg('\n<path d="M0 0' + "C9e8 0 0 9e8 0 0" * 999 + '"/>'), 2, "vertices"),
        (svg('\n<path d="M0 0h9e8" stroke="red" stroke-dasharray="1"/>'), 2, "dashes"),
        (svg("<style>g{fill:" + "(" * 9999 + ")" * 9999 + "}</style>"), None, "nested too deeply"),
        (svg(doubling(f'<mask id="a{{0}}">{MASKED * 2}</mask>', 30) + MASKED.format(0, 30)), 1, "every copy"),
        (
            svg(f'<clipPath id="a0">{"<path/>" * 600}</clipPath>' + '<g clip-path="url(#a0)"/>' * 600),
            1,
            "every copy",
        ),
    ],
    ids=range(17),
)
def test_a_broken_or_vast_file_is_refused_with_its_line(tmp_path, text, line, cause):
    (path := tmp_path / "a.svg").write_text(text)
    with pytest.raises(FileFormatError, match=cause) as raised:
        load(path)
    assert raised.value.line == line


def test_a_selector_that_tries_every_choice_of_ancestors_is_stopped(monkeypatch):
    monkeypatch.setitem(report.LIMITS, "tests of CSS selectors", 10_000)
    with pytest.raises(FileFormatError, match="CSS selectors"):
        loads(svg("<style>a " + "g " * 12 + "{fill:red}</style>" + "<g>" * 60 + "</g>" * 60))


def test_compressed_data_is_unpacked_no_further_than_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(tree, "MAX_BYTES", 1 << 20)
    (path := tmp_path / "a.svgz").write_bytes(gzip.compress(b" " * (2 << 20))[:-4])
    with pytest.raises(FileFormatError, match="limit of 1 MiB"):
        load(path)
    path.write_bytes(gzip.compress(NAMED.encode())[:-20])
    with pytest.raises(FileFormatError, match="cut short"):
        load(path)


def test_one_warning_names_all_that_is_left_out_or_wrong():
    body = f"""<pattern id="p"/><rect {BOX} filter="url(#f)" mask="linear-gradient(red, blue)"/>
        <rect {BOX} fill="url(#p)"/><path d="M0 0h9v9L" marker-end="url(#e)"/>
        <g id="a"><use href="#a"/></g><rect {BOX} fill="gren"/>"""
    with pytest.warns(
        UserWarning, match="a.svg: drawn without its filters, masks by CSS images, patterns, markers;"
    ) as caught:
        drawing = loads(svg(body), name="a.svg")
    (message,) = (str(each.message) for each in caught)
    for part in (
        "line 2: path data is wrong",
        "line 3: fill cannot be 'gren'",
        "line 3: <use> of #a leads back",
    ):
        assert part in message
    assert len(drawing.shapes) == 3


def test_only_pictures_in_the_svgs_own_folder_are_read(tmp_path):
    (folder := tmp_path / "art").mkdir()
    for path in (tmp_path / "outside.png", folder / "my dot.png"):
        write_image(path, np.zeros((2, 2), np.uint8))

    def shapes(address):
        (folder / "a.svg").write_text(svg(f'<image href="{address}"/>'))
        return load(folder / "a.svg").shapes

    assert len(shapes("my%20dot.png")) == 1
    addresses = [
        "../outside.png",
        "%2e%2e/outside.png",
        tmp_path / "outside.png",
        (folder / "my dot.png").as_uri(),
    ]
    try:
        (folder / "link.png").symlink_to(tmp_path / "outside.png")
        addresses.append("link.png")
    except OSError:  # Windows lets few users make links
        pass
    for address in addresses:
        with pytest.warns(UserWarning, match="is not read"):
            assert not shapes(address)


def test_an_external_entity_is_not_read(tmp_path):
    (tmp_path / "part.xml").write_text(GREEN)
    (tmp_path / "a.svg").write_text('<!DOCTYPE svg [<!ENTITY a SYSTEM "part.xml">]>' + svg("&a;"))
    with pytest.warns(UserWarning, match="external entities"):
        assert not load(tmp_path / "a.svg").shapes
