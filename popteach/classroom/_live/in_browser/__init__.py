"""Python that runs under Pyodide: `notebook` in JupyterLite, `page` in a book's page.

`on_demand` and `output_limit` serve them. `sitecustomize` runs before either, and `compiling` runs
while the book is built. Pyodide's own modules are imported inside functions, because they exist
nowhere else.
"""
