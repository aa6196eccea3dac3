"""XML, read without expanding anything, and written so that text stays text."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree
from xml.sax.saxutils import escape, quoteattr

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from wheelover.errors import InputError
from wheelover.files import decode, marked_encoding

MAX_XML_NESTING = 100
MAX_XML_ELEMENTS = 500_000
_DECLARED = re.compile(r"""(<\?xml[^>]{0,100}?encoding\s*=\s*["'])([\w.:-]{1,40})""")
_TAG_NAME = re.compile(rb"<[^\s/>]+")
_ATTRIBUTE = re.compile(rb"""\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""")
_LEAF = re.compile(rb"<([^\s/>]+)[^<>]*?(?:(/>)|>([^<]*))")
_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


@dataclass
class Node:
    """An element, with its names in lower case and without their namespaces. `offset` is its first byte."""

    tag: str
    attributes: dict[str, str]
    line: int = 0
    offset: int = 0
    children: list["Node"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    def all(self, *path: str) -> Iterator["Node"]:
        """The elements at the end of a path of tags."""
        for child in self.children:
            if child.tag == path[0]:
                yield from child.all(*path[1:]) if path[1:] else [child]

    def first(self, *path: str) -> "Node":
        """The first of those, or an empty element."""
        return next(self.all(*path), Node(path[-1], {}, self.line))

    def linked(self, name: str) -> str:
        """An attribute in any namespace, such as a link's `href`."""
        return next((value for key, value in self.attributes.items() if key.rpartition("}")[2] == name), "").strip()

    def everywhere(self) -> Iterator["Node"]:
        """Every element within it, in the document's order."""
        for child in self.children:
            yield child
            yield from child.everywhere()

    @property
    def text(self) -> str:
        """Its own text."""
        return "".join(self.pieces).strip()


def as_utf8(data: bytes, source: str) -> bytes:
    """A document in UTF-8 and declared so, however it was saved."""
    declared = _DECLARED.search(data[:300].decode("latin-1"))
    text = None
    for encoding in [] if marked_encoding(data) else ["utf-8", *([declared[2]] if declared else [])]:
        with suppress(LookupError, ValueError):
            text = text or data.decode(encoding)
    text = (text if text and text.lstrip().startswith("<") else decode(data, source)).lstrip().rstrip("\0\x1a")
    found = _DECLARED.match(text)
    if found and found[2].lower() != "utf-8":
        text = f"{found[1]}UTF-8{text[found.end() :]}"
    return text.encode("utf-8", "replace")


class _Builder:
    def __init__(self, source: str) -> None:
        self.source, self.count = source, 0
        self.open = [Node("", {})]
        self.expat: Any = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.count += 1
        if len(self.open) > MAX_XML_NESTING or self.count > MAX_XML_ELEMENTS:
            raise InputError(
                f"{self.source}, line {self.expat.CurrentLineNumber}: the XML is past the limit of "
                f"{MAX_XML_ELEMENTS} elements or {MAX_XML_NESTING} levels. Export the route alone."
            )
        named = {name.lower(): value for name, value in attributes.items()}
        node = Node(tag.rpartition("}")[2].lower(), named, self.expat.CurrentLineNumber, self.expat.CurrentByteIndex)
        self.open[-1].children.append(node)
        self.open.append(node)

    def end(self, tag: str) -> None:
        self.open.pop()

    def data(self, text: str) -> None:
        self.open[-1].pieces.append(text)

    def close(self) -> Node:
        return self.open[0].children[0]


def parse(document: bytes, source: str) -> Node:
    """The root element of a UTF-8 document."""
    builder = _Builder(source)
    parser = DefusedXMLParser(target=builder, forbid_dtd=True)
    builder.expat = parser.parser
    try:
        parser.feed(document)
        parser.close()
        return builder.close()
    except DefusedXmlException:
        raise InputError(
            f"{source} has a DOCTYPE, which can define entities, and those are never expanded. Remove it."
        ) from None
    except ElementTree.ParseError as error:
        raise InputError(f"{source} is not whole XML: {error}. Export the route again.") from None


def edited(document: bytes, edits: Iterable[tuple[int, int, bytes]]) -> bytes:
    """The document with each span of bytes replaced. Nothing else in it changes."""
    parts, done = [], 0
    for start, end, text in sorted(edits):
        parts += [document[done:start], text]
        done = end
    return b"".join([*parts, document[done:]])


def with_attribute(document: bytes, node: Node, name: str, value: str) -> tuple[int, int, bytes]:
    """The edit that sets an attribute, where it stands or else after the last."""
    end = _TAG_NAME.match(document, node.offset).end()  # type: ignore[union-attr]
    text = f" {name}={quoteattr(_NOT_XML.sub(' ', value))}".encode()
    while attribute := _ATTRIBUTE.match(document, end):
        if attribute[1].lower() == name.lower().encode():
            return *attribute.span(), text
        end = attribute.end()
    return end, end, text


def with_text(document: bytes, node: Node, value: str) -> tuple[int, int, bytes]:
    """The edit that sets the text of an element which holds nothing else."""
    found = _LEAF.match(document, node.offset)
    assert found is not None
    closing = b"</" + found[1] + b">" if found[2] else b""
    return found.start(2) if found[2] else found.start(3) - 1, found.end(), b">" + escape(value).encode() + closing


def add(
    parent: ElementTree.Element, tag: str, text: str | None = None, **attributes: str | None
) -> ElementTree.Element:
    """A new last child, with those attributes that have a value."""
    given = {name: _NOT_XML.sub(" ", value) for name, value in attributes.items() if value is not None}
    child = ElementTree.SubElement(parent, tag, given)
    child.text = _NOT_XML.sub(" ", text) if text else None
    return child


def serialised(root: ElementTree.Element) -> bytes:
    """A new document, indented."""
    ElementTree.indent(root)
    return ElementTree.tostring(root, "UTF-8", xml_declaration=True) + b"\n"
