"""The live book, built once and served from a subfolder of a plain web server."""

import inspect
import json
import os

import nbformat
import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from popteach.classroom._book.sources import notebooks
from popteach.classroom._live.in_browser.page import make
from popteach.classroom._web.frames import frame
from popteach.exercises import lesson06
from popteach.exercises._checker.catalogue import lessons
from popteach.exercises._checker.exercise import module_name
from scripts.jupyter_driver import PATIENCE_SECONDS
from scripts.lessons_in_browser import text_of
from scripts.live_driver import (
    RUNTIME,
    explorers_of,
    lite_notebook,
    live_book,
    next_frame,
    obstacle,
    open_explorer,
    outputs_of,
    serve,
)

pytestmark = [pytest.mark.browser, pytest.mark.thorough]
expect.set_options(timeout=PATIENCE_SECONDS * 1000)

PHONE = {"width": 375, "height": 667}
LESSON = next(lesson for lesson in notebooks() if lesson.name.startswith("06"))


@pytest.fixture(scope="module")
def book():
    if reason := obstacle():
        (pytest.fail if os.environ.get(RUNTIME) else pytest.skip)(reason)
    with live_book() as folder:
        yield folder


@pytest.fixture(scope="module")
def host(book):
    with serve(book) as started:
        yield started
    # JupyterLite asks the host about each folder that the reader makes.
    assert [path for path in started.missing if not path.endswith("/all.json")] == []


@pytest.fixture(scope="module")
def reader(browser, host):
    """One person's browser. It can reach no other host, and must not even try."""
    asked = []
    with browser.new_context() as context:
        context.set_default_timeout(PATIENCE_SECONDS * 1000)
        context.on("request", lambda request: asked.append(request.url))
        yield context
    origin = host.address.rsplit("/", 2)[0] + "/"
    assert [url for url in asked if not url.startswith((origin, "blob:", "data:"))] == []


@pytest.fixture
def page(reader, host):
    host.sent.clear()
    with reader.new_page() as tab:
        yield tab
    host.withheld = None


@pytest.fixture(scope="module")
def slider(book):
    """The name of an explorer that begins with a slider."""
    return next(
        name
        for name, explorer in explorers_of(book).items()
        if hasattr(next(iter(make(explorer["code"])._controls.values())), "step")
    )


def python_sent(host):
    return {path: size for path, size in host.sent if "/pyodide-" in path and "lock" not in path}


def native_headline(book, name, explorer):
    settings = json.loads(explorer.get_attribute("data-shown"))
    return frame(make(explorers_of(book)[name]["code"]), settings, 900).headline


def test_no_explorer_downloads_more_than_36_mb(book):
    assert max(explorer["size"] for explorer in explorers_of(book).values()) < 36e6


def test_on_a_phone_an_explorer_says_its_size_outlasts_a_failed_download_and_moves(
    book, host, page, slider
):
    page.set_viewport_size(PHONE)
    explorer, size = open_explorer(page, host, slider), explorers_of(book)[slider]["size"]
    expect(explorer).to_contain_text(f"downloads {round(size / 1e6)} MB")
    assert python_sent(host) == {}
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]

    host.withheld = "pyodide.asm.wasm"
    control, status = explorer.get_by_role("slider").first, explorer.get_by_role("status")
    control.press("Home")
    control.press("End")
    expect(status).to_contain_text("Check your connection")
    host.withheld = None
    control.press("ArrowLeft")
    expect(status).to_contain_text("Starting Python")
    expect(explorer.locator("[aria-live]")).not_to_be_empty()
    next_frame(explorer)
    assert explorer.locator("[aria-live]").text_content() == native_headline(book, slider, explorer)
    assert sum(python_sent(host).values()) == size

    host.sent.clear()
    page.reload()
    next_frame(explorer)
    assert python_sent(host) == {}


@pytest.mark.parametrize("lesson_name", [each.stem for each in notebooks()])
def test_every_control_of_every_explorer_gives_the_native_headline(book, host, page, lesson_name):
    names = [name for name in explorers_of(book) if name.startswith(f"{lesson_name}:")]
    assert bool(names) == lesson_name[0].isdigit()
    page.goto(f"{host.address}notebooks/{lesson_name}.html")
    assert page.locator("[data-explorer]").count() == len(names)
    for name in names:
        explorer = page.locator(f"[data-explorer='{name}']")
        for control in range(explorer.locator("input, select").count()):
            next_frame(explorer, control)
            headline = explorer.locator("[aria-live]").text_content()
            assert headline == native_headline(book, name, explorer), name
            assert explorer.locator("img").evaluate("picture => picture.naturalWidth") > 0


def test_an_explorer_moves_on_a_slide(book, host, page):
    decks = {deck.stem: deck.read_text("utf-8") for deck in (book / "slides").iterdir()}
    on_slides = [
        name
        for name in explorers_of(book)
        if f'data-explorer="{name}"' in decks.get(name.partition(":")[0], "")
    ]
    if not on_slides:
        pytest.skip("no lesson was saved with its explorers' controls")
    name = max(on_slides, key=lambda name: explorers_of(book)[name]["size"])
    page.goto(f"{host.address}slides/{name.partition(':')[0]}.html")
    explorer = page.locator(f"[data-explorer='{name}'].explorer-live")
    next_frame(explorer)
    assert explorer.locator("[aria-live]").text_content() == native_headline(book, name, explorer)


def right_answers(module):
    """Run both here and in the browser."""
    from importlib import import_module

    progress = import_module(f"popteach.exercises.{module}").progress
    return {
        exercise._full_name: getattr(exercise._marking(exercise._given_for(0)), "right", "open")
        for exercise in (*progress._exercises, *progress._steps, *progress._retired)
    }


def printed(notebook, code):
    return "\n".join(text_of(outputs_of(notebook, code)))


def add_cell(notebook, source):
    notebook.command("notebook:insert-cell-below")
    notebook.evaluate("panel.content.activeCell.model.sharedModel.setSource(argument)", source)
    return notebook.cell(notebook.evaluate("return panel.content.activeCellIndex"))


@pytest.fixture(scope="class")
def lesson(reader, host):
    with reader.new_page() as page:
        page.goto(f"{host.address}notebooks/{LESSON.stem}.html")
        with reader.expect_page() as opened:
            page.get_by_role("link", name="Run this lesson in your browser").press("Enter")
    with opened.value as tab:
        notebook = lite_notebook(tab)
        yield notebook
        # A later link would run the endless loops that were saved in it.
        notebook.evaluate(
            """const path = panel.context.path;
            await panel.context.save();
            panel.dispose();
            await jupyterapp.serviceManager.contents.delete(path);"""
        )


class TestInJupyterLite:
    def test_scipy_comes_only_when_a_library_imports_it(self, lesson):
        is_there = "from importlib import machinery as m; bool(m.PathFinder.find_spec('scipy'))"
        assert printed(lesson, is_there) == "False"
        root = "__import__('scipy.optimize').optimize.brentq(lambda x: x - 2, 0, 3)"
        assert float(printed(lesson, root)) == pytest.approx(2)
        assert printed(lesson, is_there) == "True"

    def test_libraries_come_compiled_with_their_help_and_ours_as_source(self, lesson):
        code = """import inspect, json, pandas, popteach.leslie as ours
print(json.__file__[-4:], pandas.__file__[-4:], "sum" in pandas.Series.sum.__doc__)
print(inspect.getsource(ours.growth_factor).split("(")[0])"""
        assert printed(lesson, code) == ".pyc .pyc True\ndef growth_factor"

    def test_a_lesson_gives_its_saved_results_and_its_explorer_moves(self, lesson):
        lesson.run_all()
        assert lesson.errors() == []
        there = nbformat.reads(lesson.evaluate("return panel.model.toString()"), as_version=4)
        for ran, saved in zip(there.cells, nbformat.read(LESSON, as_version=4).cells, strict=True):
            assert text_of(ran.get("outputs", [])) == text_of(saved.get("outputs", []))

        cell = add_cell(lesson, "from popteach.views import cohorts\ncohorts.cycle_explorer()")
        lesson.command("notebook:run-cell")
        picture = cell.locator("img.popteach-picture")
        before = picture.get_attribute("src")
        cell.locator(".noUi-handle").first.press("ArrowRight")
        expect(picture).not_to_have_attribute("src", before)

    def test_stop_ends_a_runaway_loop_and_keeps_the_variables(self, lesson):
        cell = add_cell(lesson, "kept = 41\nprint('under way', flush=True)\nwhile True: pass")
        lesson.page.locator("[data-command='notebook:run-cell-and-select-next']").click()
        expect(cell.locator(".jp-OutputArea")).to_contain_text("under way")
        lesson.page.locator("[data-command='notebook:interrupt-kernel']").click()
        expect(cell).to_contain_text("KeyboardInterrupt")
        assert printed(lesson, "kept + 1") == "42"

    @pytest.mark.parametrize("show", ["print", "display"])
    def test_a_runaway_loop_that_shows_things_can_be_stopped_too(self, lesson, show):
        lesson.command("notebook:clear-all-cell-outputs")
        add_cell(lesson, f"while True: {show}(1)")
        lesson.page.locator("[data-command='notebook:run-cell-and-select-next']").click()
        holds = "text => jupyterapp.shell.currentWidget.model.toString().includes(text)"
        lesson.page.wait_for_function(holds, arg="the rest is hidden", polling=500)
        lesson.page.locator("[data-command='notebook:interrupt-kernel']").click()
        lesson.page.wait_for_function(holds, arg="KeyboardInterrupt", polling=500)
        assert printed(lesson, "print('free again')") == "free again"

    def test_again_turns_its_cell_into_the_exercise(self, lesson):
        printed(lesson, "from popteach.exercises import lesson06")
        add_cell(lesson, "lesson06.girls_born.again()")
        lesson.command("notebook:run-cell")
        assert any("lesson06.girls_born.check(" in each for each in lesson.sources())

    def test_a_workbook_is_downloaded_and_not_opened_as_text(self, lesson):
        printed(lesson, "import pandas; pandas.DataFrame({'a': [7]}).to_excel('mine.xlsx')")
        lesson.command("filebrowser:refresh")
        with lesson.page.expect_download() as download:
            lesson.page.locator(".jp-DirListing-item", has_text="mine.xlsx").dblclick()
        assert pd.read_excel(download.value.path(), engine="openpyxl")["a"].tolist() == [7]
        expect(lesson.page.get_by_role("tab", name="mine.xlsx")).to_have_count(0)

    def test_an_uploaded_file_becomes_a_report(self, lesson, tmp_path):
        rows = [f"{age}-{age + 4},{900 - 9 * age},{910 - 9 * age}" for age in range(0, 65, 5)]
        file = tmp_path / "আমার শহর.csv"
        file.write_text("\n".join(["Age,Women,Men", *rows, "65+,400,300"]), encoding="utf-8")
        cell = add_cell(lesson, "from popteach.views import upload\n(b := upload.UploadButton())")
        lesson.command("notebook:run-cell")
        with lesson.page.expect_file_chooser() as chooser:
            cell.get_by_role("button", name="Choose a file").click()
        chooser.value.set_files(file)
        expect(cell).to_contain_text("Copied")
        assert printed(lesson, REPORT) == "400.0 True"

    @pytest.mark.parametrize("module", [*map(module_name, lessons()), "primer"])
    def test_every_answer_is_the_native_one(self, lesson, module):
        show = f"import json; print(json.dumps(right_answers({module!r})))"
        there = json.loads(printed(lesson, inspect.getsource(right_answers) + show))
        here = json.loads(json.dumps(right_answers(module)))
        assert here and there.keys() == here.keys()
        differing = {
            name: (there[name], answer)
            for name, answer in here.items()
            if there[name] != answer and not np.allclose(there[name], answer, rtol=1e-6, atol=1e-9)
        }
        assert differing == {}


REPORT = """
import zipfile
from pathlib import Path
from popteach.cohort_component import project
from popteach.files import chapter, reading, report
own = reading.read_population(b.file).table
variants = {"medium": project(own, chapter.fertility(), chapter.survival(), start=2001, until=2011)}
report.write_report(variants, "report", place="Here", record={}, tables={}, pictures={})
sheets = [zipfile.ZipFile(file).testzip() for file in Path("report").glob("*.xlsx")]
print(own.loc[65, "female"], sheets == [None])
"""


def test_one_click_opens_an_exercise_and_the_work_outlasts_a_reload_and_a_newer_build(
    book, host, page
):
    exercise = lesson06.girls_born
    page.goto(f"{host.address}live/lab/index.html?path={LESSON.name}&exercise={exercise.name}")
    lesson = lite_notebook(page)
    cell = page.locator(".jp-Cell.jp-mod-active", has_text=f"ex.{exercise.name}.check(")
    expect(cell).to_be_in_viewport()
    answer = f"ex.{exercise.name}.check({exercise._marking(exercise.given).right[0][0]})"
    cell.get_by_role("textbox").fill(answer)
    cell = page.locator(".jp-Cell", has_text=answer)
    page.keyboard.press("Shift+Enter")
    expect(cell).to_contain_text("Correct")
    page.wait_for_function("!jupyterapp.shell.currentWidget.context.model.dirty")  # saved by itself

    served = book / "live/files" / LESSON.name
    earlier = served.read_bytes()
    served.write_bytes(earlier.replace(b"# 06", b"# Newer 06"))
    try:
        page.reload()
        lesson = lite_notebook(page)
    finally:
        served.write_bytes(earlier)
    assert answer in lesson.sources()
    progress = printed(lesson, "from popteach.exercises import lesson06\nlesson06.progress()")
    assert f"{exercise.title}: correct" in progress


def test_one_click_opens_a_task_ready_for_its_first_step(host, reader, page):
    page.goto(f"{host.address}notebooks/{LESSON.stem}.html")
    with reader.expect_page() as opened:
        page.locator("[data-task]").get_by_role("link", name="live notebook").click()
    with opened.value as tab:
        lesson = lite_notebook(tab)
        cell = tab.locator(".jp-Cell.jp-mod-active", has_text="ex.task.inputs(")
        expect(cell).to_be_in_viewport()
        cell.get_by_role("textbox").press("Shift+Enter")
        output = tab.locator(".jp-Cell", has_text="ex.task.inputs(").locator(".jp-OutputArea")
        expect(output).to_have_text(lesson06.task._given["place"])
        assert lesson.errors() == []


def test_a_second_tab_takes_over_with_the_first_ones_work_and_only_its_own_lesson(
    host, reader, page
):
    def opened_from_its_page(lesson):
        page.goto(f"{host.address}notebooks/{lesson.stem}.html")
        with reader.expect_page() as opened:
            page.get_by_role("link", name="Run this lesson in your browser").click()
        return opened.value

    first, second = notebooks()[:2]
    with opened_from_its_page(first) as older:
        add_cell(lite_notebook(older), "# typed at the last moment")
        with opened_from_its_page(second) as newer:
            expect(older.get_by_role("heading", name="open in another tab")).to_be_visible()
            lite_notebook(newer)
            running = "[...jupyterapp.serviceManager.sessions.running()].map(each => each.path)"
            assert newer.evaluate(running) == [second.name]
            older.get_by_role("link", name="Use this tab").click()
            expect(newer.get_by_role("heading", name="open in another tab")).to_be_visible()
        assert "# typed at the last moment" in lite_notebook(older).sources()
