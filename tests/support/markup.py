"""HTML as a flat list of elements, to make assertions on."""

from dataclasses import dataclass
from html.parser import HTMLParser

VOID = {"meta", "br", "link", "img", "input"}


@dataclass
class Element:
    tag: str
    attributes: dict
    text: str = ""  # its descendants' too, but not style sheets


class Document(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements = [Element("document", {})]
        self._open = self.elements[:]
        self.feed(str(html))

    def handle_starttag(self, tag, attrs):
        self.elements.append(Element(tag, dict(attrs)))
        if tag not in VOID:
            self._open.append(self.elements[-1])

    def handle_endtag(self, tag):
        assert self._open.pop().tag == tag

    def handle_data(self, data):
        if self._open[-1].tag != "style":
            for element in self._open:
                element.text += data

    @property
    def text(self):
        return self.elements[0].text

    def with_class(self, *names):
        return [e for e in self.elements if {*names} <= {*e.attributes.get("class", "").split()}]
