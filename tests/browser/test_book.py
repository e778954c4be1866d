"""The web book, built once with warnings as errors and served from a subfolder of a host."""

import re
import zipfile
from urllib.parse import unquote, urldefrag

import pytest
from playwright.sync_api import expect

from popteach.ages import labels
from popteach.classroom._book.conf import EXERCISE_SCRIPTS
from popteach.classroom._book.exercise_data import task_editions
from popteach.exercises import lesson06, lesson08
from popteach.exercises._checker.methods import call
from popteach.files._disk.bundled import bundled_folder
from popteach.views import _style

PHONE = {"width": 375, "height": 667}
SURVEYED_FAULTS = ["unrendered", "badPictures", "tooWideBy"]
SURVEY = r"""async () => {
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    const all = selector => [...document.querySelectorAll(selector)];
    const prose = document.querySelector('article')?.cloneNode(true);
    const notProse = 'pre, code, script, .sig, .math, .popteach-table';
    prose?.querySelectorAll(notProse).forEach(node => node.remove());
    const failed = 'mjx-merror, mjx-mtext[style*="red"]';
    return {
        links: all('a[href]').map(link => link.href),
        ids: all('[id]').map(node => node.id),
        formulas: all('.math mjx-container').length,
        unrendered: [
            ...all('.math')
                .filter(node => !node.querySelector('mjx-container') || node.querySelector(failed))
                .map(node => node.textContent),
            ...all('summary :is(ol, ul)').map(node => node.textContent),
            ...prose?.textContent.match(/.{0,30}(\$\S|\\[a-zA-Z(\[]|\*\*).{0,30}/g) ?? [],
        ],
        badPictures: all('img').filter(img => !img.naturalWidth || !img.alt).map(img => img.src),
        tooWideBy: document.documentElement.scrollWidth - document.documentElement.clientWidth,
    };
}"""


@pytest.fixture
def page(browser, book_address):
    """A tab that must end with no console error, failed request or outside request."""
    faults = []

    def note(is_fault, what):
        if is_fault:
            faults.append(f"{tab.url}: {what}")

    with browser.new_context() as context:
        context.set_default_timeout(120_000)
        context.route(lambda url: not url.startswith(book_address), lambda route: route.abort())
        tab = context.new_page()
        tab.on("console", lambda message: note(message.type == "error", message.text))
        tab.on("pageerror", lambda error: note(True, error))
        tab.on(
            "request", lambda request: note(not request.url.startswith(book_address), request.url)
        )
        tab.on("response", lambda response: note(response.status >= 400, response.url))
        yield tab
    assert faults == []


def test_every_lesson_and_page_is_built(plain_book):
    for folder in ("notebooks", "docs"):
        files = bundled_folder(folder).iterdir()
        sources = {path.stem for path in files if path.suffix in (".ipynb", ".md")}
        assert {path.stem for path in (plain_book / folder).glob("*.html")} == sources


@pytest.mark.browser
@pytest.mark.thorough
def test_on_a_phone_every_page_fits_and_its_links_pictures_and_formulas_work(
    page, plain_book, book_address
):
    page.set_viewport_size(PHONE)
    pages = {}
    for path in sorted(plain_book.rglob("*.html")):
        if not (name := path.relative_to(plain_book).as_posix()).startswith(("_", "slides/")):
            page.goto(book_address + name)
            pages[name] = page.evaluate(SURVEY)
    assert pages["notebooks/06_cohort_component.html"]["formulas"] > 5

    faults = []
    for name, found in pages.items():
        faults += [(name, kind, found[kind]) for kind in SURVEYED_FAULTS if found[kind]]
        for link in set(found["links"]):
            target, anchor = map(unquote, urldefrag(link.removeprefix(book_address)))
            if link.startswith(book_address):
                works = (plain_book / target).is_file() and (
                    not anchor or anchor in pages[target]["ids"]
                )
            else:
                works = link.startswith(("https://", "mailto:"))
            if not works:
                faults.append((name, "link", link))
    assert faults == []


@pytest.mark.browser
def test_a_lesson_links_to_its_notebook_its_deck_and_the_workbook(page, book_address):
    page.goto(f"{book_address}notebooks/06_cohort_component.html")
    with page.expect_download() as lesson:
        page.get_by_role("link", name="Download this lesson").click()
    saved = bundled_folder("notebooks") / "06_cohort_component.ipynb"
    assert lesson.value.path().read_bytes() == saved.read_bytes()
    with page.expect_download() as workbook:
        page.get_by_role("link", name="Download the workbook").click()
    assert "popteach/start.py" in zipfile.ZipFile(workbook.value.path()).namelist()
    page.get_by_role("link", name="Slides", exact=True).click()
    page.locator(".reveal.ready").wait_for()


@pytest.mark.browser
def test_a_book_opened_from_its_folder_says_where_a_notebook_is(browser, plain_book):
    with browser.new_page() as page:
        page.goto((plain_book / "notebooks/02_polynomial.html").as_uri(), timeout=120_000)
        page.get_by_role("link", name="Download this lesson").click()
        said = page.get_by_text("You have it already").inner_text()
    assert (plain_book.parent / said.split(": ")[1]).is_file()


@pytest.mark.browser
def test_code_is_copied_as_it_is_shown(page, book_address):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(f"{book_address}notebooks/06_cohort_component.html")
    code = page.locator(".cell_input .highlight:visible").first
    code.locator(".copybtn").press("Enter")
    code.locator(".copybtn.success").wait_for()
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.strip() == code.locator("pre").text_content().strip()
    assert page.locator(".cell_output .copybtn").count() == 0


@pytest.mark.browser
def test_on_a_phone_a_chart_is_large_enough_to_read_and_can_be_seen_whole(page, book_address):
    page.set_viewport_size(PHONE)
    page.goto(f"{book_address}notebooks/06_cohort_component.html")
    chart = page.locator(".chart img:visible").first
    letters = _style._SETTINGS["font.size"] / 72 / _style.WIDTH  # as a share of the chart's width
    assert chart.bounding_box()["width"] * letters >= 10  # pixels
    page.get_by_role("button", name="Show it whole").first.click()
    assert chart.bounding_box()["width"] <= PHONE["width"]


@pytest.mark.browser
def test_the_one_search_box_finds_a_lesson(page, book_address):
    page.goto(f"{book_address}index.html")
    page.locator(".search-button__button:visible").click()  # fails if there are two
    page.keyboard.type("cohort")
    page.keyboard.press("Enter")
    page.locator("#search-results a[href*='06_cohort_component']").first.wait_for()
    page.wait_for_load_state("networkidle")


@pytest.mark.browser
def test_formulas_fit_a_phone_and_offer_no_menu_that_would_fetch(page, book_address):
    page.set_viewport_size(PHONE)
    page.goto(f"{book_address}notebooks/06_cohort_component.html")
    page.evaluate(SURVEY)
    formulas = page.locator(".formulas .math")
    assert max(formulas.evaluate_all("all => all.map(n => n.scrollWidth - n.clientWidth)")) == 0
    formulas.first.click(button="right")
    assert page.locator(".CtxtMenu_Menu").count() == 0


@pytest.mark.browser
def test_the_formula_sheet_prints_on_one_page(page, book_address):
    page.goto(f"{book_address}notebooks/formulas.html")
    assert page.evaluate(SURVEY)["formulas"] > 10
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 1
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 670, "height": 1000})  # A4 within its margins
    spill = "tables => tables.map(table => table.offsetWidth - table.parentNode.offsetWidth)"
    assert max(page.locator("article table").evaluate_all(spill)) <= 0


def test_marking_adds_under_200_kb_to_a_page(plain_book):
    code = sum(
        (plain_book / "_static" / name).stat().st_size
        for name in (*EXERCISE_SCRIPTS, "exercises.css")
    )
    stored = re.compile(rb'<script type="application/json">.*?</script>')
    sizes = {
        page.stem: code + sum(map(len, stored.findall(page.read_bytes())))
        for page in plain_book.glob("notebooks/*.html")
    }
    assert sizes["primer"] > code
    assert {name: size for name, size in sizes.items() if size >= 200_000} == {}


def card_of(page, exercise):
    return page.locator(f'[data-exercise="{exercise._full_name}"]')


def verdict_on(card, typed=None):
    box = card.locator("input").first
    if typed is not None:
        box.fill(typed)
    box.press("Enter")
    return card.get_by_role("status").inner_text()


def paste(box, text):
    box.evaluate("(_, text) => navigator.clipboard.writeText(text)", text)
    box.press("ControlOrMeta+V")


@pytest.fixture
def lesson(page, book_address):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.set_viewport_size(PHONE)
    page.goto(f"{book_address}notebooks/06_cohort_component.html")
    return page


@pytest.mark.browser
def test_on_a_phone_an_exercise_is_answered_wrongly_and_then_rightly(lesson, book_address):
    exercise = lesson06.girls_born
    card = card_of(lesson, exercise)
    assert f"Not yet. {exercise.mistakes[0].message}" in verdict_on(card, "3655 / 2.05")
    assert f"Correct. {exercise.meaning}\nRead as 8915" in verdict_on(card, "8,915").replace(
        "\n\n", "\n"
    )
    expect(card.get_by_role("status")).to_be_in_viewport()

    fresh = exercise._given_for(1)
    right = call(exercise.solve, fresh)
    card.get_by_role("button", name="Fresh numbers").press("Enter")
    expect(card).to_contain_text(f"births_a_year = {fresh['births_a_year']}")
    assert "Not yet." in verdict_on(card, "8915")
    assert f"{right:,.0f}" not in card.inner_text()
    card.locator("summary", has_text="Solution").press("Enter")
    assert f"{right:,.0f}" in card.inner_text()
    assert "Correct." in verdict_on(card, "5 * births_a_year / (1 + sex_ratio)")

    choice = lesson06.what_is_certain
    scheme, options = choice._marking(choice.given), card_of(lesson, choice)
    options.get_by_role("radio").first.focus()
    for letter, reason in scheme.reasons.items():
        lesson.keyboard.press("Enter")
        verdict = "Correct." if letter == scheme.right else "Not yet."
        expect(options.get_by_role("status")).to_contain_text(
            f"{verdict} {reason.replace('`', '')}"
        )
        lesson.keyboard.press("ArrowDown")

    lesson.reload()
    expect(card.get_by_role("status")).to_contain_text(f"Correct. {exercise.meaning}")
    lesson.goto(f"{book_address}index.html")
    done = 1 + (letter == scheme.right)
    for contents in ("article", ".bd-docs-nav"):
        link = lesson.locator(f"{contents} a[href*='06_cohort']").first
        expect(link).to_contain_text(re.compile(rf"{done} of \d+ done"))


@pytest.mark.browser
def test_a_task_is_done_with_a_spreadsheet(lesson):
    task, inputs = lesson06.task, lesson.locator("[data-task]")
    first, second, *_, finding = task._steps
    table, card = call(first.part.solve, task._given), card_of(lesson, first)
    inputs.get_by_role("button", name="Copy").first.click()
    expect(inputs).to_contain_text("Copied")
    copied = lesson.evaluate("navigator.clipboard.readText()")
    assert (
        copied.splitlines() == task._given["start"].to_csv(sep="\t", float_format="%g").splitlines()
    )

    assert "right. 25 boxes are still empty" in verdict_on(card, f"{table.iloc[0, 0]:.1f}")
    paste(card.locator("input").first, copied)
    expect(card.get_by_role("status")).to_contain_text("does not fit")
    paste(card.locator("input").first, (table * 1.1).to_csv(sep="\t", header=False, index=False))
    assert "Not yet." in verdict_on(card)
    births = call(second.part.solve, {**task._given, first.answer_name: table * 1.1})
    assert "Your method in this step is right" in verdict_on(card_of(lesson, second), f"{births}")
    paste(card.locator("input").first, table.iloc[::-1, ::-1].to_csv(sep="\t", decimal=","))
    assert "Correct." in verdict_on(card)

    words = card_of(lesson, finding)
    words.get_by_role("textbox").fill(finding.part.model_answer)
    words.get_by_role("button", name="Check").click()
    expect(words.get_by_role("status")).to_contain_text(finding.part.points[-1])

    inputs.get_by_role("button", name="Fresh data").click()
    lesson.reload()
    other = task_editions(task)[1]
    expect(inputs).to_contain_text(other["place"])
    expect(card.locator("input").first).to_be_empty()
    expect(words.get_by_role("textbox")).to_have_value(finding.part.model_answer)
    paste(card.locator("input").first, call(first.part.solve, other).to_csv(sep="\t"))
    assert "Correct." in verdict_on(card)


@pytest.mark.browser
def test_a_leslie_matrix_is_typed_without_its_zeros_or_pasted_with_its_ages(lesson, book_address):
    lesson.goto(f"{book_address}notebooks/08_matrix_method.html")
    step = lesson08.task.step(2)
    matrix, card = call(step.part.solve, step._values(lesson08.task._given)), card_of(lesson, step)
    for (row, column), entry in matrix.stack().loc[lambda cells: cells > 0].items():
        card.get_by_label(f"row {row}, column {column}", exact=True).fill(f"{entry:.4f}")
    expect(card.get_by_role("columnheader", name="85")).to_be_in_viewport()
    assert "Correct." in verdict_on(card)
    assert "row 0, column 0 is too large" in verdict_on(card, "1")

    first = card.locator("input").first
    paste(first, matrix.iloc[:, :3].to_csv(sep="\t") * 2)
    expect(card.get_by_text("does not fit")).to_be_in_viewport()
    groups = labels(matrix.index)
    first.focus()
    lesson.keyboard.insert_text(matrix.set_axis(groups).set_axis(groups, axis=1).to_csv(sep="\t"))
    assert "Correct." in verdict_on(card)


@pytest.mark.browser
def test_progress_that_is_damaged_or_from_a_later_book_is_left_alone(lesson):
    for stored in ("{", '{"format": 2, "exercises": {}, "pages": {}}'):
        lesson.evaluate("text => localStorage['popteach-book-progress'] = text", stored)
        verdict = verdict_on(card_of(lesson, lesson06.girls_born), "8915")
        assert "Correct." in verdict and "not being saved" in verdict
        assert lesson.evaluate("localStorage['popteach-book-progress']") == stored
