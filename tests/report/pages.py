"""Reads a report as its reader would: tables by their headings, and the visible text."""

from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

from lineup.report.findings import Scope
from lineup.report.page import examine_all, render
from lineup_advisor.compiled import CompiledPlant

VOID = {"meta", "link", "br"}


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.html, self._tree, self._open = html, TreeBuilder(), []
        self.feed(html)
        self.root = self._tree.close()

    def handle_starttag(self, name, attributes):
        self._tree.start(name, dict(attributes))
        self._open.append(name)
        if name in VOID:
            self._tree.data(" ")
            self.handle_endtag(name)
        elif name == "div":
            self._tree.data(" ")
        elif name == "sup":
            self._tree.data("^")

    def handle_endtag(self, name):
        assert self._open.pop() == name, f"</{name}> closes another element at {self.getpos()}"
        self._tree.end(name)

    def handle_data(self, data):
        if self._open:
            self._tree.data(data)

    def section(self, key):
        return self.root.find(f".//*[@id='{key}']")

    def text(self, key):
        return words(self.section(key))

    def rows(self, key):
        return [[words(cell) for cell in row] for row in self.section(key).iter("tr")]

    def row(self, key, start):
        return next(row[1:] for row in self.rows(key) if row[0].startswith(start))

    def chart(self, key, title):
        return next(one for one in self.section(key).iter("figure") if words(one[0]).startswith(title))


def words(element):
    return " ".join("".join(element.itertext()).split())


def page_of(*plants, node_limit=None, **options):
    return Page(render(examine_all([CompiledPlant(plant, node_limit) for plant in plants], Scope(**options))))
