"""R's serialization format (version 3, XDR), as far as a data frame needs it.

Whole columns are packed at once: the rdata package makes an object of each string, which is too slow for wide tables.
"""

import struct
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

SYMBOL, PAIR, CHARACTERS, LOGICAL, INTEGER, REAL, STRINGS, LIST, NIL = 1, 2, 9, 10, 13, 14, 16, 19, 254
IS_OBJECT, HAS_ATTRIBUTES, HAS_TAG = 1 << 8, 1 << 9, 1 << 10
IS_UTF8, IS_ASCII = 1 << 15, 1 << 18
NA_INTEGER = -(2**31)
# R tells NA from any other NaN by these bits.
NA_REAL = 0x7FF00000000007A2
R_3_5 = 0x030500

Attributes = Mapping[str, bytes]


def _packed(*numbers: int) -> bytes:
    return struct.pack(f">{len(numbers)}i", *numbers)


HEADER = b"X\n" + _packed(3, R_3_5, R_3_5, 5) + b"UTF-8"


def strings(values: Sequence[str | None], attributes: Attributes | None = None) -> bytes:
    packed = {value: _characters(value) for value in set(values)}
    return _vector(STRINGS, len(values), b"".join(map(packed.__getitem__, values)), attributes or {})


def integers(values: npt.ArrayLike, attributes: Attributes | None = None, kind: int = INTEGER) -> bytes:
    """A masked element is NA."""
    numbers = np.ma.filled(np.ma.asarray(values).astype(np.int32), NA_INTEGER)
    return _vector(kind, len(numbers), numbers.astype(">i4").tobytes(), attributes or {})


def reals(values: npt.NDArray[Any], attributes: Attributes | None = None, tags: npt.ArrayLike = 0) -> bytes:
    """A masked element is NA. Its tag is the code of a letter that haven's `na_tag` reads, or 0."""
    blanks = NA_REAL | np.asarray(tags, np.int64) << 32
    bits = np.where(np.ma.getmaskarray(values), blanks, np.ma.getdata(values).astype(np.float64).view(np.int64))
    return _vector(REAL, len(bits), bits.astype(">i8").tobytes(), attributes or {})


def frame_start(n_columns: int) -> bytes:
    """The columns follow this, and then `frame_end`."""
    return HEADER + _packed(LIST | IS_OBJECT | HAS_ATTRIBUTES, n_columns)


def frame_end(names: Sequence[str], n_rows: int) -> bytes:
    row_names = integers([NA_INTEGER, -n_rows] if n_rows else [])
    return _attributes({"names": strings(names), "class": strings(["data.frame"]), "row.names": row_names})


def _vector(kind: int, length: int, content: bytes, attributes: Attributes) -> bytes:
    if not attributes:
        return _packed(kind, length) + content
    flags = kind | HAS_ATTRIBUTES | (IS_OBJECT if "class" in attributes else 0)
    return _packed(flags, length) + content + _attributes(attributes)


def _attributes(attributes: Attributes) -> bytes:
    pairs = (_packed(PAIR | HAS_TAG, SYMBOL) + _characters(name) + value for name, value in attributes.items())
    return b"".join(pairs) + _packed(NIL)


def _characters(text: str | None) -> bytes:
    if text is None:
        return _packed(CHARACTERS, -1)
    # R's strings cannot hold a NUL.
    content = text.replace("\0", "\ufffd").encode()
    return _packed(CHARACTERS | (IS_ASCII if content.isascii() else IS_UTF8), len(content)) + content
