"""Finding a text file's encoding, in one pass that also enforces the size limits."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, NamedTuple, TextIO

from studymart.errors import InputError
from studymart.sources.files.limits import MAX_FILE_BYTES, MAX_LINE_BYTES, NotATableError, too_large

CHUNK = 1 << 20
MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
UTF8 = "utf-8-sig"
OTHER_SCRIPTS = ["cp1251", "cp1255", "cp932", "cp1253", "cp1256", "koi8_r", "euc_jp", "gb18030", "cp949", "cp950"]
WORD_WITH_HIGH_BYTE = re.compile(rb"[\x80-\xff][^,;\t\r\n\"]*")
CONTROL_BYTE = re.compile(rb"[\x01-\x08\x0e-\x19\x1c-\x1e]")
REPLACEMENT = "\ufffd"
# No decoder gives this character for valid text, so it can stand for bytes that are none.
UNDECODED = "\udc80"
NOT_TEXT = re.compile("[\0\ud800-\udfff]")
# So few words that do not fit are accidents, and say nothing about the encoding.
FEW_STRAYS = 3
LINES_TO_NAME = 10

MARK_UNDECODED = "studymart_mark_undecoded"
codecs.register_error(MARK_UNDECODED, lambda error: (UNDECODED, getattr(error, "end", 0)))


class Encoding(NamedTuple):
    name: str
    is_guessed: bool = False


def open_bytes(path: Path) -> IO[bytes] | gzip.GzipFile:
    with path.open("rb") as file:
        is_packed = file.read(2) == b"\x1f\x8b"
    return gzip.open(path) if is_packed else path.open("rb")


def open_text(path: Path, encoding: str) -> TextIO:
    """Bytes that are not text come as UNDECODED; see `without_bad_bytes`."""
    return io.TextIOWrapper(open_bytes(path), encoding=encoding, errors=MARK_UNDECODED, newline="")


def without_bad_bytes(cell: str) -> str:
    """NULs at its ends only pad a cell. Any other gets a mark, since dropping it could join two digits."""
    return NOT_TEXT.sub(REPLACEMENT, cell.strip("\0"))


def find_encoding(path: Path, stated: str | None) -> Encoding:
    """A byte-order mark or UTF-8 speaks for itself; `stated` is for the files that have neither."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    marked, is_utf8, sample = None, True, b""
    for index, chunk in enumerate(_chunks(path)):
        if index == 0:
            marked = _marked(path, chunk)
        if marked or (chunk.isascii() and not decoder.getstate()[0]):
            continue
        if len(sample) < CHUNK // 16:
            sample += b" " + b" ".join(WORD_WITH_HIGH_BYTE.findall(chunk)[:2000])
        if is_utf8:
            try:
                decoder.decode(chunk)
            except UnicodeDecodeError:
                is_utf8 = False
    if marked or (is_utf8 and not decoder.getstate()[0]):
        return Encoding(marked or UTF8)
    return encoding_of_sample(path, sample, stated)


def encoding_of_sample(path: Path, sample: bytes, stated: str | None) -> Encoding:
    """The encoding of words that are not all UTF-8. Text in another encoding is seldom valid UTF-8 by chance."""
    runs = [run.decode("utf-8", errors="replace") for run in re.findall(rb"[\x80-\xff]+", sample)]
    n_bad = sum(REPLACEMENT in run for run in runs)
    n_good, text = len(runs) - n_bad, "".join(runs)
    if n_good > n_bad or len(text) > 4 * text.count(REPLACEMENT) or (n_good and n_bad <= FEW_STRAYS and not stated):
        return Encoding(UTF8)
    if stated:
        return Encoding(stated)
    # Western languages put an accent here and there; other scripts write whole words above ASCII.
    in_runs = sum(map(len, re.findall(rb"[\x80-\x9f\xa1-\xff]{3,}|(?:[\x81-\x9f][\x40-\xfc]){2,}", sample)))
    n_high_bytes = sum(byte > 0x7F for byte in sample)
    if 2 * in_runs < n_high_bytes:
        return Encoding("cp1252", is_guessed=True)
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=OTHER_SCRIPTS).best() if n_high_bytes > FEW_STRAYS + 1 else None
    if best:
        return Encoding(best.encoding, is_guessed=True)
    if n_bad <= FEW_STRAYS:
        return Encoding(UTF8)
    raise InputError(f"{path.name}: the file is not UTF-8, and its encoding is unclear. Give it with --encoding.")


def text_notices(path: Path, encoding: Encoding) -> dict[str, str]:
    """By kind, what the user should know about how the file is decoded."""
    spoilt, undecoded, guessed = [], [], []
    with open_text(path, encoding.name) as file:
        for line, text in enumerate(file, start=1):
            if "\0" in text and text.strip("\0\r\n"):
                spoilt.append(line)
            if text.isascii():
                continue
            if UNDECODED in text:
                undecoded.append(line)
            else:
                guessed.append(line)
    if len(undecoded) > max(LINES_TO_NAME, len(guessed)):
        raise InputError(
            f"{path.name}, line {undecoded[0]}: the text is not valid {encoding.name.removesuffix('-sig')}, nor on "
            f"{len(undecoded) - 1} more lines. Save the whole file as UTF-8, or give its encoding with --encoding."
        )
    said = {}
    if spoilt or undecoded:
        said["bad_bytes"] = spoilt_message(named_lines(sorted({*spoilt, *undecoded})))
    if encoding.is_guessed and guessed:
        said["encoding_guessed"] = guess_message(encoding.name, guessed)
    return said


def spoilt_message(where: str) -> str:
    return (
        f"A NUL or another byte that is not text is on {where}. "
        f"It is read as {REPLACEMENT}, unless it only pads its cell. The other cells are unharmed."
    )


def guess_message(encoding: str, lines: Sequence[int] = ()) -> str:
    where = f" on {named_lines(lines)}" if lines else ""
    return f"The file is not UTF-8{where}, and is read as {encoding}. If letters look wrong, give --encoding."


def named_lines(lines: Sequence[int]) -> str:
    more = f" and {len(lines) - LINES_TO_NAME} more" if len(lines) > LINES_TO_NAME else ""
    return ", ".join(f"line {line}" for line in lines[:LINES_TO_NAME]) + more


def _marked(path: Path, start: bytes) -> str | None:
    for mark, name in MARKS.items():
        if start.startswith(mark):
            return name
    if start.startswith(codecs.BOM_UTF8):
        return UTF8
    head = start[:200]
    for name, high_bytes, low_bytes in (("utf-16-le", head[1::2], head[::2]), ("utf-16-be", head[::2], head[1::2])):
        if 2 * high_bytes.count(0) > len(high_bytes) and low_bytes.count(0) <= len(low_bytes) // 4:
            return name
    if _is_binary(start[:4096]):
        raise NotATableError(
            f"{path.name}: the file is neither text nor a workbook or data set that studymart reads. Save it as CSV."
        )
    return None


def _is_binary(start: bytes) -> bool:
    """Text may hold NULs in its cells, but not in numbers in its first line, nor among other control bytes."""
    first_line = re.split(rb"[\r\n]", start, maxsplit=1)[0]
    return b"\0" in start and (
        first_line.count(0) > FEW_STRAYS or len(CONTROL_BYTE.findall(start)) > max(FEW_STRAYS, len(start) // 100)
    )


def _chunks(path: Path) -> Iterator[bytes]:
    total = since_line_end = 0
    is_json = False
    try:
        with open_bytes(path) as file:
            while chunk := file.read(CHUNK):
                # The API writes JSON on one line, and its reader has a limit for a record instead.
                is_json = is_json or (not total and chunk.lstrip(codecs.BOM_UTF8 + b" ").startswith(b"[{"))
                total += len(chunk)
                since_line_end = 0 if is_json or b"\n" in chunk or b"\r" in chunk else since_line_end + len(chunk)
                if total > MAX_FILE_BYTES:
                    raise too_large(path.name, f"unpacked, the file is over {MAX_FILE_BYTES // 10**9} GB")
                if since_line_end > MAX_LINE_BYTES:
                    raise too_large(path.name, f"a line is over {MAX_LINE_BYTES // 10**6} MB long")
                yield chunk
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError(f"{path.name}: the packed file is damaged or cut off. Copy or export it again.") from None
