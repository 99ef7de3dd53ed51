"""The usual titles of a study table's key columns, without case, spaces or punctuation."""

import re
from collections.abc import Mapping, Sequence

from studymart.sources.files.table import header_key

PERSON = "(client|patient|participant|subject|record)"
NUMBER = "(id|no|nr|num|number|code)"
SITE = "(site|cent(re|er))"
SOMEBODY = "(person|child|infant|baby|pupil|student|individual|mother|woman|resident|donor|respondent|animal)"
# The lists in which a study or a hospital gives each patient a number.
REGISTER = "(screen(ing)?|rand(omi[sz]ation)?|enroll?ment|registr(y|ation)|trial|hosp(ital)?|chart|medicalrecord|nhs)"
OCCASION = "(interview|clinic|appointment|followup|review|session|survey|test|sample|sampling|collection|measurement)"
# The prefixes of CDISC's findings domains.
DOMAIN = "(vs|lb|eg|qs|pc|pe|ft|mb|oe)"

# Titles that mean the same in any table, the likeliest first.
PLAIN_TITLES = {
    "patient": [
        f"{PERSON}id",
        f"{PERSON}(no|nr|number|code)",
        "usubjid",
        "studyid|subjid|pid",
        f"{PERSON}|id",
    ],
    "visit": ["visit(no|nr|num)", "visitnumber", "visit|visitid|timepoint|wave"],
    "visit_date": ["visitdate|dateofvisit", "assessmentdate|dateofassessment"],
    "site": [f"{SITE}(id|name|code)?", "orgid|organi[sz]ation(id)?"],
}
# Short forms, and the titles of OpenClinica, Castor, secuTrial, Qualtrics and CDISC. They come after the plain ones.
FURTHER_TITLES = {
    "patient": [
        "studysubjectid|castor(record|participant)id|uniquesubjectidentifier",
        f"(pat|pt|subj){NUMBER}|subj|{PERSON}(num|identifier)|id{PERSON}|patienten{NUMBER}|patientennummer",
        f"(person|respondent|proband|volunteer){NUMBER}|study(no|nr|number)|id(no|nr|num|number)|seqn|randid",
        "mnpaid",
        "mnppid",
        "external(data)?reference",
        "responseid",
    ],
    "visit": [
        "avisitn",
        "avisit|visit(name|label|code)|viscode|studyvisit|studyevent(oid|name)?|mnpvislabel",
        "mnpvisno",
        "mnpvisid",
        "(report|repeatingdata|survey)parent",
    ],
    "visit_date": [f"exam(ination)?date|dateofexam(ination)?|visitdt|visdat|svstdtc|{DOMAIN}dtc|adt", "date"],
    "site": [f"(site|institute)abbreviation|{SITE}(no|nr|num|number)|(study|trial){SITE}(id)?|mnpctr(id|name)"],
}
# Titles that may be a key or a measurement. The values decide.
POSSIBLE_TITLES = {
    "patient": [
        f"(case|person|child|individual|mother|animal){NUMBER}?|pat|pt|mrn|code|no|nr|number",
        f"{SOMEBODY}{NUMBER}?|{REGISTER}{NUMBER}",
    ],
    # Those of the patient's that name people, so that dates may tell their rows apart.
    "person": [f"{SOMEBODY}{NUMBER}?|({REGISTER}|case){NUMBER}|pat|pt|mrn"],
    "visit": [
        f"(period|session|occasion|cycle|round|phase|assessment|exam|followup|event){NUMBER}?|eventname|visittype"
        f"|(measurement|assessment|survey|study|data(collection)?)(wave|occasion|round|timepoint|moment){NUMBER}?"
        f"|(wave|timepoint){NUMBER}|tp|visite|visita|(mess)?zeitpunkt",
        f"(study|visit|followup)?(week|wk|month|day|year|hour|minute|time)s?{NUMBER}?",
    ],
    "visit_date": [f"dateseen|seenon|{OCCASION}date|dateof{OCCASION}"],
    "site": [f"(hospital|clinic|institution|institute|practice|facility|zentrum|centro)({NUMBER}|name)?|inst"],
    "row": [
        f"posture|position|eye|side|laterality|ear|limb|analyte|param(cd|eter)?|{DOMAIN}(testcd|pos|lat|tpt(num)?)",
        f"(lab)?test(name|code)?|{DOMAIN}test|atpt|aeterm|cmtrt|reportnamecustom|measure|variable|item|question|hand"
        f"|leg|knee|specimen|(replicate|rep|repeat|reading|trial|attempt|lesion|tooth){NUMBER}?",
    ],
    # What ids may start again in, besides the site.
    "group": [
        "(study|treatment|trial)?(arm|group|grp)|treat(ment)?|trt|cohort|study(id)?|ward|school|class|country|region"
        f"|(family|household|cluster){NUMBER}?"
    ],
    "sex": ["(pt|pat|patient|participant|subject)?(sex|gender)|male|female"],
    "birth": ["dob|dateofbirth|birth(date|year)|yearofbirth|brthdtc"],
    "age": ["age(years)?"],
}
QUESTION_NUMBERING = re.compile(r"^\d+\.\s+| - \d+$|^id_")
ENDS_IN_ID = re.compile(r"[\W_](?i:id)$|[a-z]I[Dd]$")
NO_PERSON = re.compile(
    "sample|specimen|visit|event|form|row|family|household|doctor|nurse|user|rater|device|study|trial|protocol|site"
)


class Titles:
    """A header, to be searched. A dictionary's names count as titles, and variable labels come after all of them."""

    def __init__(
        self, header: Sequence[str], names: Mapping[int, str], labels: Mapping[int, str] | None = None
    ) -> None:
        self.header = header
        self._spellings = [*names.items(), *enumerate(header)]
        self._bare = [(place, bare(text)) for place, text in self._spellings]
        self._labels = [(place, bare(text)) for place, text in (labels or {}).items()]

    def stated(self, title: str) -> list[int]:
        exact = [place for place, text in self._spellings if text == title]
        return exact + [place for place, text in self._bare + self._labels if text == bare(title)]

    def plain(self, key: str) -> dict[int, int]:
        return _ranks(PLAIN_TITLES[key], self._bare)

    def usual(self, key: str) -> dict[int, int]:
        """The rank of each column with a usual title for the key, by its place. The likeliest comes first."""
        patterns = PLAIN_TITLES[key] + FURTHER_TITLES[key]
        ranks = _ranks(patterns, self._bare)
        for place, rank in _ranks(patterns, self._labels).items():
            ranks.setdefault(place, rank + len(patterns))
        return ranks

    def possible(self, key: str) -> dict[int, int]:
        ranks = _ranks(POSSIBLE_TITLES[key], self._bare + self._labels)
        if key == "patient":
            for place, title in enumerate(self.header):
                if ENDS_IN_ID.search(title) and not NO_PERSON.search(bare(title)):
                    ranks.setdefault(place, 0)
        return ranks

    def of_interest(self) -> set[int]:
        """Every column whose values may be needed to choose the keys."""
        found = [*map(self.usual, PLAIN_TITLES), *map(self.possible, POSSIBLE_TITLES)]
        return {place for ranks in found for place in ranks}


def bare(title: str) -> str:
    return header_key(QUESTION_NUMBERING.sub("", title))


def _ranks(patterns: list[str], spellings: list[tuple[int, str]]) -> dict[int, int]:
    ranks: dict[int, int] = {}
    for rank, pattern in enumerate(map(re.compile, patterns)):
        for place, text in spellings:
            if pattern.fullmatch(text):
                ranks.setdefault(place, rank)
    return ranks
