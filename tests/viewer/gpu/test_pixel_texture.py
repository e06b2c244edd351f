import numpy as np
import pytest

from tests.mesh_scenes import opengl
from viewer.gpu.pixel_texture import TILE, PixelTexture
from viewer.gpu.screen import Placement, Screen

WIDTH, HEIGHT = 600, 40


@pytest.fixture
def gl():
    return opengl()


@pytest.fixture
def show(gl):
    """`show(texture, x, y, zoom)` gives the (HEIGHT, WIDTH, 3) pixels of a black screen with it drawn."""
    target = gl.simple_framebuffer((WIDTH, HEIGHT))
    screen = Screen(gl, target)

    def show(texture, x=0, y=0, zoom=1, clip=(0, 0, WIDTH, HEIGHT)):
        screen.begin((WIDTH, HEIGHT), (0, 0, 0, 1))
        texture.draw(screen, Placement(x, y, zoom, clip))
        return np.frombuffer(target.read(), np.uint8).reshape(HEIGHT, WIDTH, 3)[::-1]

    return show


def noise(width, height):
    pixels = np.random.default_rng(1).integers(0, 256, (height, width, 4), np.uint8)
    pixels[..., 3] = 255
    return pixels


def texture_of(gl, pixels):
    texture = PixelTexture(gl)
    texture.update(pixels)
    return texture


@pytest.mark.parametrize("zoom", [1, 3, 64])
def test_enlarged_pixels_are_exact_squares_across_the_seams_of_tiles(gl, show, zoom):
    pixels = noise(1200, 600)
    x, y = 7 - TILE * zoom, 5 - TILE * zoom
    expected = pixels[np.ix_((np.arange(HEIGHT) - y) // zoom, (np.arange(WIDTH) - x) // zoom)]
    assert np.array_equal(show(texture_of(gl, pixels), x, y, zoom), expected[..., :3])


def test_nothing_is_drawn_outside_the_picture_or_the_clip_box(gl, show):
    shown = show(texture_of(gl, np.full((10, 50, 4), 255, np.uint8)), 20, 5, 2, clip=(30, 0, 500, 15))
    rows, columns = np.nonzero(shown.any(axis=2))
    assert (columns.min(), rows.min(), columns.max(), rows.max()) == (30, 5, 119, 14)


def test_only_the_changed_box_is_uploaded(gl, show):
    before = noise(WIDTH, HEIGHT)
    texture = texture_of(gl, before)
    show(texture)
    texture.update(255 - before | np.uint8([0, 0, 0, 255]), (500, 10, 530, 20))
    expected = before[..., :3].copy()
    expected[10:20, 500:530] ^= 255
    assert np.array_equal(show(texture), expected)


@pytest.mark.parametrize("zoom", [1, 0.7, 0.3, 0.11])
def test_partial_uploads_give_the_same_screen_as_a_whole_one(gl, show, zoom):
    pixels = noise(2101, 301)
    texture = texture_of(gl, pixels)
    show(texture, zoom=zoom)
    for left, top, right, bottom in [(3, 5, 531, 22), (2050, 290, 2101, 301), (101, 1, 102, 2)]:
        pixels[top:bottom, left:right] = (255, 0, 0, 128)
        texture.update(pixels, (left, top, right, bottom))
    assert np.array_equal(show(texture, zoom=zoom), show(texture_of(gl, pixels), zoom=zoom))


@pytest.mark.parametrize("zoom", [0.9, 0.55, 0.3, 0.13])
def test_a_thin_line_keeps_its_weight_when_reduced_wherever_it_lies(gl, show, zoom):
    for column in range(100, 109):
        pixels = np.full((64, 200, 4), (0, 0, 0, 255), np.uint8)
        pixels[:, column] = 255
        assert show(texture_of(gl, pixels), zoom=zoom)[2, :, 0].sum() == pytest.approx(255 * zoom, abs=2)


def test_transparent_pixels_show_a_checkerboard(gl, show):
    shown = show(texture_of(gl, np.full((HEIGHT, WIDTH, 4), (255, 0, 0, 0), np.uint8)))
    assert np.unique(shown.reshape(-1, 3), axis=0).tolist() == [[204] * 3, [255] * 3]


def test_a_picture_wider_than_the_largest_texture_is_shown_whole_and_close_up(gl, show):
    width = 2 * gl.info["GL_MAX_TEXTURE_SIZE"]
    pixels = np.full((256, width, 4), 255, np.uint8)
    pixels[:, width // 2 :] = (0, 90, 0, 255)
    texture = texture_of(gl, pixels)
    assert show(texture, zoom=512 / width)[0, [0, 255, 256, 511, 512], 1].tolist() == [255, 255, 90, 90, 0]
    assert show(texture, x=10 - width)[0, [9, 10], 1].tolist() == [90, 0]
