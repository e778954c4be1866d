import io
import json

import pytest
from PIL import Image

from popteach import InputError
from popteach.classroom._web.frames import frame
from popteach.classroom._web.markup import explorer_html, saved_controls
from popteach.views._controls import Menu, Slider, Switch
from popteach.views._description import describe
from popteach.views._explorer import Explorer
from popteach.views._style import new_figure


@pytest.fixture(scope="module")
def explorer():
    figure, axes = new_figure()
    controls = {
        "year": Slider("Year", 2000, 2050, 5, 2010),
        "base": Menu("Base <b>year</b>", [1991, "<i>none</i>"], 1991),
        "log": Switch("Logarithms"),
    }
    return Explorer(
        figure, controls=controls, moving=[], update=lambda **given: repr(given), alt="Empty axes."
    )


def test_a_page_s_settings_become_python_values_and_a_picture_of_that_width(explorer):
    for width in (900, 1350):
        answer = frame(explorer, {"year": 2025.0, "base": 1, "log": True}, width)
        assert answer.headline == "{'year': 2025, 'base': '<i>none</i>', 'log': True}"
        assert Image.open(io.BytesIO(answer.picture)).width == width


def test_a_raw_picture_has_every_pixel_that_was_drawn(explorer):
    raw = Image.open(io.BytesIO(frame(explorer, {}, 900, raw=True).picture))
    assert raw.format == "BMP" and raw.tobytes() == explorer._draw().convert("RGB").tobytes()


def test_a_picture_is_the_same_whichever_sizes_came_before(explorer):
    first = {width: frame(explorer, {}, width) for width in (700, 800)}
    for width in (700, 800, 700):
        assert frame(explorer, {}, width) == first[width]


@pytest.mark.parametrize(
    "settings",
    [{"year": 1}, {"year": "2010"}, {"year": float("nan")}, {"base": -1}, {"log": 1}, {"x": 1}, []],
)
def test_a_setting_that_no_control_gives_is_refused(explorer, settings):
    with pytest.raises(InputError):
        frame(explorer, settings, 900)


def test_saved_controls_make_a_form_in_which_labels_stay_text(explorer):
    saved = json.loads(json.dumps(describe(explorer._controls, explorer._settings)))
    page = explorer_html("a", saved_controls({"metadata": {"image/png": {"explorer": saved}}}), "")
    assert 'type="range" name="year" min="2000.0" max="2050.0" step="5.0"' in page
    assert "<b>" not in page and "<i>" not in page
    assert saved_controls({"metadata": {"image/png": {"width": 900}}}) == []
