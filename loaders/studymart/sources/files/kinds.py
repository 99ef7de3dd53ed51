"""The headers by which each kind of table is known."""

from studymart.sources.files.table import Table, header_key

# Each attribute of Field, with the starts of the `header_key` of its column.
HEADER_STARTS = {
    "name": ("variablefieldname", "fieldname"),
    "form": ("formname",),
    "section_header": ("sectionheader",),
    "field_type": ("fieldtype",),
    "label": ("fieldlabel",),
    "choices_or_calculation": ("choicescalculations", "selectchoices"),
    "note": ("fieldnote",),
    "validation": ("textvalidationtype",),
    "minimum": ("textvalidationmin",),
    "maximum": ("textvalidationmax",),
    "identifier": ("identifier",),
    "branching_logic": ("branchinglogic",),
    "required": ("requiredfield",),
    "alignment": ("customalignment",),
    "question_number": ("questionnumber",),
    "matrix_group": ("matrixgroupname",),
    "matrix_ranking": ("matrixranking",),
    "annotation": ("fieldannotation",),
}
# Each stored column, with the `header_key` of its titles in a documentation project and in the workbook.
ANSWER_TITLES = {
    "query_id": ("queryid",),
    "round": ("round",),
    "date_query": ("datequery", "dateofquery"),
    "record_id": ("studyid", "recordid", "patientid"),
    "form": ("form",),
    "event": ("event",),
    "message": ("msg", "message"),
    "corrected": ("corrected",),
    "cc_conclusion": ("ccconclusion",),
    "site_note": ("correctedrsn", "sitecomment"),
    "cc_note": ("ccnote",),
    "site_date": ("sitedate",),
    "cc_date": ("ccdate",),
}
# The columns that each REDCap set-up file must have, and those that it may have. A file with any further column is
# none of these, so records that happen to use such field names stay records.
SETUP_HEADERS = {
    "events": ("event_name unique_event_name", "arm_num day_offset offset_min offset_max custom_event_label event_id"),
    "arms": ("arm_num name", ""),
    "designations": ("unique_event_name form", "arm_num"),
    "repeats": ("form_name custom_form_label", "event_name"),
    "instruments": ("instrument_name instrument_label", ""),
    "groups": ("data_access_group_name unique_group_name", "data_access_group_id"),
}
SETUP_SPELLINGS = {"arm": "armnum", "armnumber": "armnum", "armname": "name", "form": "formname"}


def dictionary_columns(table: Table) -> dict[str, int]:
    """The place in the header of each Field attribute that the table has."""
    places: dict[str, int] = {}
    for place, key in enumerate(table.keys):
        for attribute, starts in HEADER_STARTS.items():
            if key.startswith(starts):
                places.setdefault(attribute, place)
    return places


def is_dictionary(table: Table) -> bool:
    return {"name", "form", "field_type"} <= dictionary_columns(table).keys()


def is_audit_dictionary(table: Table) -> bool:
    return {"originalname", "newname"} <= set(table.keys)


def is_range_table(table: Table) -> bool:
    return {"variablename", "minvalid", "maxvalid"} <= set(table.keys)


def is_quality_rules(table: Table) -> bool:
    return {"rulename", "rulelogic"} <= set(table.keys)


def is_answers(table: Table) -> bool:
    keys = set(table.keys)
    present = {column for column, titles in ANSWER_TITLES.items() if keys.intersection(titles)}
    return bool(present & {"corrected", "cc_conclusion"}) and (
        "query_id" in present or {"record_id", "form", "event", "message"} <= present
    )


def is_query_log(table: Table) -> bool:
    keys = set(table.keys)
    return {"queryid", "issueid", "outcome"} <= keys and bool(keys & {"action", "siteanswer"})


def is_setup_file(table: Table) -> bool:
    return setup_kind(table) is not None


def setup_kind(table: Table) -> str | None:
    keys = {setup_key(title) for title in table.header} - {""}  # R writes row numbers under a blank title
    for kind, headers in SETUP_HEADERS.items():
        required, optional = (set(map(setup_key, titles.split())) for titles in headers)
        if required <= keys <= required | optional:
            return kind
    return "information" if _is_information(table, keys) else None


def setup_key(title: str) -> str:
    key = header_key(title)
    return SETUP_SPELLINGS.get(key, key)


def _is_information(table: Table, keys: set[str]) -> bool:
    """Its columns vary by version, so it is known by several that it always has and by none that records have."""
    has_record_columns = any(title.startswith("redcap_") or title.endswith("_complete") for title in table.header)
    telling = {"islongitudinal", "missingdatacodes", "serverversion"}
    return {"projectid", "projecttitle"} <= keys and bool(keys & telling) and not has_record_columns
