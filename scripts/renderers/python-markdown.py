"""Renders a JSON list of pages as Material for MkDocs does, with the extensions that it recommends."""

import json
import re
import sys

import markdown

EXTENSIONS = "abbr admonition attr_list def_list footnotes md_in_html tables toc".split() + [
    f"pymdownx.{name}" for name in "details highlight inlinehilite superfences tabbed tasklist tilde".split()
]
CONFIG = {"pymdownx.tabbed": {"alternate_style": True}}
FRONT_MATTER = re.compile(r"\A---[ \t]*\n.*?^---[ \t]*\n", re.DOTALL | re.MULTILINE)


def render(page):
    try:
        # An instance keeps the abbreviations of the pages before.
        return {"html": markdown.markdown(FRONT_MATTER.sub("", page), extensions=EXTENSIONS, extension_configs=CONFIG)}
    except Exception as error:
        return {"error": repr(error)}


json.dump([render(page) for page in json.load(sys.stdin)], sys.stdout)
