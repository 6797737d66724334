"""Sphinx's settings for scripts/site. Its sources are the top folder's, so links need no change."""

import re
from typing import Any

import lgrass

project = html_title = "LGRASS"
release = lgrass.__version__
root_doc = "README"
include_patterns = ["README.md", "docs/*.md", "docs/*.rst"]
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_heading_anchors = 3
smartquotes = False
default_role = "code"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_use_ivar = True
napoleon_use_rtype = False
html_theme = "furo"
html_show_copyright = False
html_copy_source = False


def add_contents(_app: Any, name: str, source: list[str]) -> None:
    """The sidebar follows the README's table, so a page that it leaves out fails the build."""
    if name == root_doc:
        table = source[0].split("| page | topic |")[1].split("\n\n")[0]
        pages = re.findall(r"\((docs/[\w-]+)\.\w+\)", table)
        source[0] += "\n".join(["", "```{toctree}", ":hidden:", *pages, "```", ""])


def setup(app: Any) -> None:
    app.connect("source-read", add_contents)
