"""The copy in reports/. Tests may read it for the real thing, since one of them proves it fresh."""

import json
from html.parser import HTMLParser
from pathlib import Path

FOLDER = Path(__file__).parents[2] / "reports"


def read(name, folder=FOLDER):
    return (folder / name).read_text(encoding="utf-8")


def data(folder=FOLDER):
    return json.loads(read("report.json", folder))


class Page(HTMLParser):
    """The tags of a page with their attributes, and its text."""

    def __init__(self, source):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(source)
        self.close()

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.text += text

    def values(self, attribute):
        return [found[attribute] for _, found in self.tags if attribute in found]
