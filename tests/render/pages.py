"""Read an HTML page as the tests need it."""

from html.parser import HTMLParser


class Html(HTMLParser):
    """A page's `tags`, `attributes` as pairs, `text`, and `tables` as lines of cells."""

    def __init__(self, source):
        super().__init__()
        self.tags = []
        self.attributes = []
        self.text = ""
        self.tables = []
        self._in_a_cell = False
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes
        if tag == "table":
            self.tables.append([])
        elif tag == "tr":
            self.tables[-1].append([])
        elif tag in ("th", "td"):
            self.tables[-1][-1].append("")
            self._in_a_cell = True

    def handle_endtag(self, tag):
        if tag in ("th", "td"):
            self._in_a_cell = False

    def handle_data(self, text):
        if self.lasttag != "style":
            self.text += text
        if self._in_a_cell:
            self.tables[-1][-1][-1] += text
