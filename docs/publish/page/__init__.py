"""The Python that answers a page. It runs in Pyodide, and in the build for opening pictures."""
