"""What `popteach book --live` adds to a built book: Python that runs in the reader's browser.

`runtime` finds Pyodide's checked files → `python_folder` joins them with `wheels` of popteach and
of what it needs, and puts in their `bytecode` → `lite` builds JupyterLite on that folder, and
`explorer_code` works out what each explorer must run and load. `site` calls them in turn. `static`
and `in_browser` run in the browser.
"""
