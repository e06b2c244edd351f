import pytest

import meshes

POINTS = [[0, 0, 0], [1.5, 2, 3]]


@pytest.mark.parametrize("name", ["a.xyz", "a.txt"])
@pytest.mark.parametrize(
    "text",
    [
        "0 0 0\n1.5 2 3",
        "# a scan\n0,0,0\r\n\r\n1.5,2,3\r\n",
        "0;0;0\n1,5;2;3\n",
        "Survey of 2020\n//Z,Y,X\n0,0,0\n3,2,1.5\n",
        '"x (m)","y (m)","z (m)"\n"0","0","0"\n"1.5","2","3"\n',
        "1\n0 0 0\n1\n1.5 2 3\n",
    ],
)
def test_a_list_of_points_is_not_taken_for_an_empty_off_file(read, text, name):
    mesh = read(text, name)
    assert (mesh.vertices.tolist(), mesh.points.tolist()) == (POINTS, [0, 1])


def test_counts_that_fit_make_a_file_with_no_suffix_off(read):
    assert read("2 0 0\n0 0 0\n1.5 2 3\n", "shape").vertices.tolist() == POINTS
    assert read("2 0 0\n0 0 0\n1.5 2 3\n", "a.xyz").vertex_count == 3


@pytest.mark.parametrize(
    ("name", "rest", "colour", "normal", "values"),
    [
        ("a.xyz", "0.7", None, None, ["column 4"]),
        ("a.xyz", "255 51 0", [255, 51, 0], None, []),
        ("a.xyz", "1 0.2 0.4", [255, 51, 102], None, []),
        ("a.xyz", "0 0 1", None, [0, 0, 1], []),
        ("a.xyzrgb", "0 0 1", [0, 0, 255], None, []),
        ("a.xyz", "255 51 0 0 -1 0", [255, 51, 0], [0, -1, 0], []),
        ("a.xyz", "0 -1 0 255 51 0", [255, 51, 0], [0, -1, 0], []),
        ("a.pts", "17 255 51 0", [255, 51, 0], None, ["column 4"]),
        ("a.xyz", "-900 255 51 0", [255, 51, 0], None, ["column 4"]),
        ("a.xyz", "3.5 -8 1", None, None, ["column 4", "column 5", "column 6"]),
    ],
)
def test_further_columns_are_known_by_their_values(read, name, rest, colour, normal, values):
    mesh = read(f"1 2 3 {rest}\n", name)
    assert (None if mesh.vertex_colors is None else mesh.vertex_colors[0, :3].tolist()) == colour
    assert (None if mesh.vertex_normals is None else mesh.vertex_normals[0].tolist()) == normal
    assert (list(mesh.vertex_values), mesh.notes) == (values, ())


def test_a_heading_names_the_columns_and_a_guess_without_one_is_noted(read):
    mesh = read("x y z r g b heat\n1 2 3 10 20 30 40\n", "a.xyz")
    assert (mesh.vertex_colors.tolist(), mesh.vertex_values["heat"].tolist()) == ([[10, 20, 30, 255]], [40])
    assert "taken for the colour" in read("1 2 3 10 20 30 40\n", "a.xyz").notes[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0 0 0\n1 1 1\n\n1 2\n", "line 4: point 2 should have 3 numbers, not 2"),
        ("0 0 0\n1 b 1\n", "line 2: 'b' is not a number"),
        ("O 0 0\n1 1 1\n", "line 1: 'O' is not a number"),
        ("x,y,z\nn/a,0,0\n1,1,1\n", "line 2: 'n/a' is not a number"),
        ("0,0,0\n#DIV/0!,0,0\n1,1,1\n", "line 2: '#DIV/0!' is not a number"),
        ("1\nwater\nO 0 0 0\n", "atoms"),
        ("nan nan nan\n", "no vertex has finite"),
    ],
)
def test_a_bad_list_is_refused_with_the_cause(read, text, cause):
    with pytest.raises(meshes.FileFormatError, match=cause):
        read(text, "a.xyz")


def test_a_fault_in_a_list_under_another_suffix_is_not_blamed_on_off(read):
    with pytest.raises(meshes.FileFormatError, match="line 3: point 1 should have 3 numbers"):
        read("x,y,z\n0,0,0\n1,,1\n2,2,2\n", "a.csv")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("z,y,x\nmm,mm,mm\n0,0,0\n3,2,1.5\n", {}),
        (",x,y,z\n4,0,0,0\n9,1.5,2,3\n", {"column 1": [4, 9]}),
        ('"x" "y" "z"\n"1" 0 0 0\n"2" 1.5 2 3\n', {"column 1": [1, 2]}),
        ("Point id,x,y,z\n7,0,0,0\n5,1.5,2,3\n", {"Point id": [7, 5]}),
    ],
    ids=["units", "pandas", "R", "spaces"],
)
def test_a_heading_holds_with_units_under_it_row_numbers_or_spaces_in_a_name(read, text, values):
    mesh = read(text, "a.csv")
    assert (mesh.vertices.tolist(), mesh.notes) == (POINTS, ())
    assert {name: column.tolist() for name, column in mesh.vertex_values.items()} == values


def test_a_heading_that_does_not_fit_the_columns_is_noted(read):
    note, shifted = read("x,y,z,heat\n0,0,,7\n1.5,2,,8\n", "a.csv").notes
    assert "empty cells" in shifted
    assert note == "the heading was ignored: it does not name each of the 3 columns once"


def test_row_numbers_that_are_taken_for_x_are_noted(read):
    (note,) = read("".join(f"{row} 5.5 {row * row} 2\n" for row in range(1, 5)), "a.xyz").notes
    assert "column 1 counts the rows" in note


def test_a_bad_list_that_begins_at_the_origin_is_not_an_empty_off_file(read):
    with pytest.raises(meshes.FileFormatError, match=r"line 3: '\(3\)' is not a number"):
        read("0,0,0\n1.5,2,3\n1,2,(3)\n", "a.csv")


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_an_empty_column_does_not_shift_the_others(read, separator):
    text = "id,label,x,y,z,remark\n7,,0,0,0,\n,,,,,\n9,,1.5,2,3,\n"
    mesh = read(text.replace(",", separator), "a.xyz")
    assert (mesh.vertices.tolist(), list(mesh.vertex_values), mesh.notes) == (POINTS, ["id"], ())


def test_rows_that_lack_different_cells_are_not_fitted_to_the_heading(read):
    ignored, shifted = read("x,y,z,a,b\n0,0,0,,1\n1.5,2,3,1,\n", "a.xyz").notes
    assert "the heading was ignored" in ignored
    assert "empty cells" in shifted


@pytest.mark.parametrize("separator", [",", "; "])
def test_with_no_heading_an_empty_cell_before_a_number_is_noted(read, separator):
    (note,) = read("0,0,,7\n1.5,2,,9\n".replace(",", separator), "a.xyz").notes
    assert "empty cells were passed over" in note
    assert not read("0,0,0,,\n1.5,2,3,,\n".replace(",", separator), "a.xyz").notes
