"""The text of a project XML file, made ready for an XML parser."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from studymart.errors import InputError
from studymart.sources.files.xml_files import xml_chunks

CHUNK_CHARACTERS = 1 << 18
UNPARSED_ENDS = {"<![CDATA[": "]]>", "<!--": "-->"}
UNPARSED_START = re.compile("|".join(map(re.escape, UNPARSED_ENDS)))
# Atomic groups, since Python before 3.11.5 matches a group with `*+` wrongly.
REST_OF_TAG = r"""(?>(?:[^<>"']++|"[^"<]*+"|'[^'<]*+')*)>"""
WHOLE_TAG = re.compile(f"<{REST_OF_TAG}")
TAG_WITH_BREAK = re.compile(rf"""<\w(?>(?:[^<>"']++|"[^"<\n\t]*+"|'[^'<\n\t]*+')*)(?=["']){REST_OF_TAG}""")
ATTRIBUTE_VALUE = re.compile(r""""[^"]*"|'[^']*'""")


def read_chunks(path: Path) -> Iterator[str]:
    try:
        yield from xml_chunks(path, CHUNK_CHARACTERS)
    except (LookupError, UnicodeError):
        raise InputError(f"{path.name}: the file is not in the encoding it states. Export it again.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path and its permissions.") from None


def keep_line_breaks(chunks: Iterable[str]) -> Iterator[str]:
    """Escape the line breaks and tabs that REDCap writes bare in attributes, where a parser reads them as spaces.

    That would flatten notes, and let a comment line in branching logic swallow the logic below it.
    """
    text, unparsed_end = "", ""
    for chunk in chunks:
        text += chunk
        while True:
            if unparsed_end:
                cut = text.find(unparsed_end)
                if cut < 0:
                    # The last characters may be the start of the end marker.
                    yield text[:-2]
                    text = text[-2:]
                    break
                yield text[:cut]
                unparsed_end = ""
            elif start := UNPARSED_START.search(text):
                cut, unparsed_end = start.end(), UNPARSED_ENDS[start[0]]
                yield _escaped(text[:cut])
            else:
                cut = text.rfind("<")
                if cut < 0 or WHOLE_TAG.match(text, cut):
                    cut = len(text)
                yield _escaped(text[:cut])
                text = text[cut:]
                break
            text = text[cut:]
    yield text


def _escaped(text: str) -> str:
    return TAG_WITH_BREAK.sub(lambda tag: ATTRIBUTE_VALUE.sub(_escaped_value, tag[0]), text)


def _escaped_value(value: re.Match[str]) -> str:
    # The breaks are written again after the value, so that line numbers stay those of the file.
    return value[0].replace("\n", "&#10;").replace("\t", "&#9;") + "\n" * value[0].count("\n")
