"""Sorting the given files by what they hold."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from studymart.errors import InputError, Notice
from studymart.sources.files.headerless import is_marked_headerless, no_header_error
from studymart.sources.files.kinds import (
    is_answers,
    is_audit_dictionary,
    is_dictionary,
    is_quality_rules,
    is_query_log,
    is_range_table,
    is_setup_file,
)
from studymart.sources.files.limits import NotATableError
from studymart.sources.files.other_rows import without_other_rows
from studymart.sources.files.statistical import SUFFIXES
from studymart.sources.files.table import Table, open_table
from studymart.sources.files.xml_files import is_project_xml, is_records_xml, xml_notices

CONFIG_NAMES = ("study.yml", "study.yaml")
TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".json", ".gz", *SUFFIXES)


@dataclass
class Inputs:
    paths: Sequence[Path]
    files: list[Path] = field(default_factory=list)
    config_file: Path | None = None
    audit_dictionary: Table | None = None
    range_table: Table | None = None
    redcap_dictionary: Table | None = None
    project_xml: Path | None = None
    setup_files: list[Table] = field(default_factory=list)
    quality_rules: list[Table] = field(default_factory=list)
    answer_files: list[Table] = field(default_factory=list)
    data_tables: list[Table] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    # REDCap's XML of records alone, which needs a dictionary or the project XML.
    records_xml: Path | None = None
    _refusals: list[tuple[int, InputError]] = field(default_factory=list)

    @property
    def is_redcap(self) -> bool:
        return bool(self.redcap_dictionary or self.project_xml or self.records_xml)

    @property
    def dictionary_name(self) -> str:
        """The file that defines a REDCap project's fields."""
        return (self.redcap_dictionary.path if self.redcap_dictionary else self.project_xml or Path()).name

    def pass_over(self, path: Path, reason: InputError, width: int = 0) -> None:
        self._refusals.append((width, reason))
        self.notices.append(Notice("file_not_recognised", path.name, f"The file is not used. {reason}"))

    def nothing_to_clean(self) -> InputError:
        """The reason for refusing the likeliest export, which is the widest file."""
        if self._refusals:
            return max(self._refusals, key=lambda refusal: refusal[0])[1]
        return InputError(
            f"{', '.join(map(str, self.paths))}: no export with patient rows is here. "
            "Pass the export too, or its folder; folders inside a folder are not searched."
        )


def discover(paths: Sequence[Path], config_file: Path | None, encoding: str | None) -> Inputs:
    inputs = Inputs(paths, config_file=config_file)
    seen = {config_file.resolve()} if config_file else set()
    for path in _files(paths):
        if path.resolve() in seen:
            continue
        seen.add(path.resolve())
        inputs.files.append(path)
        if path.name in CONFIG_NAMES or (path in paths and path.suffix in (".yml", ".yaml")):
            if config_file:
                inputs.notices.append(
                    Notice("file_not_used", path.name, "The file given with --config is used instead.")
                )
            else:
                _refuse_second("study.yml", inputs.config_file, path)
                inputs.config_file = path
        elif is_records_xml(path):
            _refuse_second("XML file of records", inputs.records_xml, path)
            inputs.records_xml = path
            inputs.notices += xml_notices(path)
        elif is_project_xml(path):
            _refuse_second("project XML", inputs.project_xml, path)
            inputs.project_xml = path
            inputs.notices += xml_notices(path)
        elif path.suffix.lower() == ".sas7bcat":
            # Its value labels are read with the SAS table beside it.
            continue
        else:
            _sort_table(path, inputs, encoding)
    return inputs


def _files(paths: Sequence[Path]) -> Iterator[Path]:
    for path in paths:
        try:
            if path.is_dir():
                # Hidden files hold tokens and partial work; ~$ files are Excel's locks.
                yield from sorted(file for file in path.iterdir() if file.is_file() and file.name[0] not in ".~")
            elif path.is_file():
                yield path
            else:
                raise InputError(f"{path}: there is no such file or folder. Check the path.")
        except OSError as error:
            raise InputError(f"{path}: cannot be read ({error.strerror}). Check its permissions.") from None


def _sort_table(path: Path, inputs: Inputs, encoding: str | None) -> None:
    try:
        table = open_table(path, encoding)
    except InputError as error:
        # A broken export must stop the run; a protocol or a script beside it must not.
        is_stray = isinstance(error, NotATableError) and path not in inputs.paths
        if not is_stray and path.suffix.lower() in TABLE_SUFFIXES:
            raise
        inputs.pass_over(path, error)
        return
    if is_answers(table):
        inputs.answer_files.append(table)
        return
    if is_marked_headerless(table):
        inputs.pass_over(path, no_header_error(path), width=len(table.header))
        return
    if is_query_log(table):
        inputs.notices.append(Notice("file_not_used", path.name, "This is a query log, which a run does not read."))
        return
    inputs.notices += table.notices
    if is_dictionary(table):
        _refuse_second("REDCap dictionary", inputs.redcap_dictionary, path)
        inputs.redcap_dictionary = table
    elif is_audit_dictionary(table):
        _refuse_second("dictionary", inputs.audit_dictionary, path)
        inputs.audit_dictionary = table
    elif is_range_table(table):
        _refuse_second("range table", inputs.range_table, path)
        inputs.range_table = table
    elif is_setup_file(table):
        inputs.setup_files.append(table)
    elif is_quality_rules(table):
        inputs.quality_rules.append(table)
    else:
        data = without_other_rows(table)
        inputs.notices += data.notices[len(table.notices) :]
        inputs.data_tables.append(data)


def _refuse_second(kind: str, first: Table | Path | None, second: Path) -> None:
    if first:
        name = first.path if isinstance(first, Table) else first
        raise InputError(f"{second}: this is a second {kind}, after {name}. Pass only the current one.")
