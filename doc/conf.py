"""Sphinx settings. The examples in these pages are tested by Sage's doctester."""

import sys
from pathlib import Path

from sage_hadaloop import __version__

sys.path.insert(0, str(Path(__file__).parent / "extensions"))

project = "sage_hadaloop"
author = "The sage_hadaloop developers"
release = __version__

extensions = [
    "sphinx.ext.autodoc",
    "sphinx.ext.mathjax",
    "sphinx-mathjax-offline",
    "cube_pictures",
    "introduction_pictures",
    "loop_tables",
    "order_pages",
    "reference_pages",
]
default_role = "math"
highlight_language = "text"
add_module_names = False
autodoc_typehints = "none"
autodoc_member_order = "alphabetical"
autodoc_inherit_docstrings = False
html_theme = "furo"
html_title = f"sage_hadaloop {release}"
html_show_copyright = False
html_show_sourcelink = html_copy_source = False
html_static_path, html_css_files = ["static"], ["atlas.css"]
