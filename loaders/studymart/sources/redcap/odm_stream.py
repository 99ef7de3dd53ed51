"""Parse project XML into its set-up and then its records, holding one record at a time."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.sax import ContentHandler, SAXParseException
from xml.sax.xmlreader import AttributesImpl

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser

from studymart.errors import InputError
from studymart.sources.redcap.odm_text import keep_line_breaks, read_chunks

# Uploaded files are the bulk of many exports, and only their names are wanted.
FILE_DATA = ("ItemDataBase64Binary", "ItemDataHexBinary")
ATTACHMENTS = ("Attachment", "OdmAttachment")
UNNAMED_FILE = "[document]"


class FormData(NamedTuple):
    event: str
    event_instance: int
    form: str
    form_instance: int
    items: list[tuple[str, str]]


class Subject(NamedTuple):
    record_id: str
    forms: list[FormData]


def read_parts(path: Path) -> Iterator[Element | Subject]:
    """The `Study` element, with no prefixes on its names, and each record."""
    parser = DefusedExpatParser(forbid_dtd=True)
    handler = _Handler()
    parser.setContentHandler(handler)
    problem = "the XML is damaged here"
    try:
        for text in keep_line_breaks(read_chunks(path)):
            parser.feed(text)
            yield from handler.take_parts()
        problem = "the XML ends before it is complete, so the file is cut off"
        parser.close()
        yield from handler.take_parts()
    except SAXParseException as error:
        raise InputError(
            f"{path.name}, line {error.getLineNumber()}: {problem} ({error.getMessage()}). Export the project again."
        ) from None
    except _BadElementError as error:
        raise InputError(f"{path.name}, line {parser.getLineNumber()}: {error}. Export the project again.") from None
    except DefusedXmlException:
        raise InputError(
            f"{path.name}, line {parser.getLineNumber()}: the XML declares a DTD or an entity, which REDCap never "
            "writes and which is not safe to read. Export the project again."
        ) from None


class _BadElementError(Exception):
    """Well-formed XML that REDCap does not write."""


class _Handler(ContentHandler):
    def __init__(self) -> None:
        super().__init__()
        self._parts: list[Element | Subject] = []
        self._study: TreeBuilder | None = None
        self._in_attachment = False
        self._subject: Subject | None = None
        self._event = ("", 1)
        self._form: FormData | None = None
        self._typed_item: tuple[str, list[str]] | None = None

    def take_parts(self) -> list[Element | Subject]:
        parts, self._parts = self._parts, []
        return parts

    def startElement(self, name: str, attrs: AttributesImpl) -> None:  # noqa: N802
        tag = _local(name)
        if tag.startswith("ItemData"):
            self._start_item(tag, attrs)
            return
        if tag == "Study":
            self._study = TreeBuilder()
        if self._study is not None:
            self._study.start(tag, _attributes(attrs))
            self._in_attachment = tag in ATTACHMENTS
        elif tag == "SubjectData":
            self._subject = Subject(attrs.get("SubjectKey", ""), [])
        elif tag == "StudyEventData":
            event = _attributes(attrs).get("UniqueEventName") or attrs.get("StudyEventOID", "").removeprefix("Event.")
            self._event = (event, _instance(attrs, "StudyEventRepeatKey"))
        elif tag == "FormData" and self._subject is not None:
            form = attrs.get("FormOID", "").removeprefix("Form.")
            self._form = FormData(*self._event, form, _instance(attrs, "FormRepeatKey"), [])
            self._subject.forms.append(self._form)

    def _start_item(self, tag: str, attrs: AttributesImpl) -> None:
        item = attrs.get("ItemOID")
        if self._form is None or not item:
            raise _BadElementError("a value has no ItemOID, or lies outside a record's form")
        if tag in FILE_DATA:
            self._form.items.append((item, _attributes(attrs).get("DocName") or UNNAMED_FILE))
        elif (value := attrs.get("Value")) is not None:
            self._form.items.append((item, value))
        else:
            # ODM's typed elements, such as ItemDataString, hold their value as text.
            self._typed_item = (item, [])

    def characters(self, content: str) -> None:
        if self._typed_item is not None:
            self._typed_item[1].append(content)
        elif self._study is not None and not self._in_attachment:
            self._study.data(content)

    def endElement(self, name: str) -> None:  # noqa: N802
        tag = _local(name)
        if self._study is not None:
            element = self._study.end(tag)
            if tag == "Study":
                self._parts.append(element)
                self._study = None
        elif self._typed_item is not None and self._form is not None:
            self._form.items.append((self._typed_item[0], "".join(self._typed_item[1])))
            self._typed_item = None
        elif tag == "FormData":
            self._form = None
        elif tag == "StudyEventData":
            self._event = ("", 1)
        elif tag == "SubjectData" and self._subject is not None:
            self._parts.append(self._subject)
            self._subject = None


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _attributes(attrs: AttributesImpl) -> dict[str, str]:
    return {_local(name): value for name, value in attrs.items()}


def _instance(attrs: AttributesImpl, attribute: str) -> int:
    text = attrs.get(attribute) or "1"
    if not text.isdecimal():
        raise _BadElementError(f"{attribute} is not a whole number")
    return int(text)
