"""Sphinx's settings for the web book."""

import popteach

project = html_title = "Population projection"
language = "en"
extensions = ["myst_nb", "sphinx_copybutton", "sphinx.ext.githubpages"]
include_patterns = ["index.md", "notebooks/*", "docs/*.md", "data/README.md", "reference/*"]

nb_execution_mode = "off"
nb_render_markdown_format = "myst"
nb_code_prompt_show = "Show the code"
nb_code_prompt_hide = "Hide the code"

# Maths is read as Jupyter reads it.
myst_enable_extensions = ["amsmath", "dollarmath"]
myst_dmath_double_inline = True
myst_dmath_allow_labels = False
myst_heading_anchors = 4
highlight_language = "none"

# Code has a button, and its output has none. An example's prompts are not copied.
copybutton_selector = "div:not(.output) > div.highlight > pre"
copybutton_exclude = ".gp, .go"

mathjax_path = "mathjax/tex-chtml-full.js"

add_module_names = False
maximum_signature_line_length = 80
toc_object_entries_show_parents = "hide"

html_theme = "sphinx_book_theme"
html_static_path = ["static"]
html_css_files = ["book.css", "exercises.css"]
EXERCISE_SCRIPTS = [
    "typed-numbers.js",
    "marking.js",
    "progress.js",
    "answer-boxes.js",
    "exercises.js",
]
# They must run after MyST has written its settings for MathJax, and before MathJax itself.
html_js_files = [
    (name, {"priority": 400, "defer": "defer"}) for name in ("book.js", *EXERCISE_SCRIPTS)
]
html_favicon = "static/pyramid.svg"
html_copy_source = False
html_domain_indices = False
html_use_index = False
html_context = {"default_mode": "auto"}
html_theme_options = {
    "navbar_persistent": [],  # or there is a second search box
    "back_to_top_button": False,  # on a phone it covers answer boxes and charts
    "use_download_button": False,
    "use_fullscreen_button": False,
    "search_bar_text": "Search the book",
    "toc_title": "On this page",
    "footer_content_items": ["extra-footer.html"],
    "extra_footer": f"popteach {popteach.__version__}. Formulas are set by MathJax, under the "
    '<a href="https://www.apache.org/licenses/LICENSE-2.0">Apache License 2.0</a>.',
}
