"""What a variable's name, label or answers say about it. The patterns are English, but for a birth date's."""

import re
from collections.abc import Iterable
from unicodedata import combining, normalize

from studymart.publish.dataset.model import Variable

BIRTH = r"birth\w*|dob|born|bday|geburts?\w*|naissance|nacimiento|nascita|nascimento|geboorte\w*"
SOMEONE_ELSE = r"baby|babys|infants?|child\w*|mothers?|fathers?|partners?|spouses?|siblings?|donors?|carers?"
EARLIER = r"onset|diagnos\w*|dx|first|started|stopped|quit|men(arche|opause)|bone|vascular"
TODAYS_AGE = (
    r"(\w+ )?age( (in|at|years?|yrs?|y|calc\w*|current|visit|baseline|start|enrol\w*|consent|screening|inclusion"
    r"|randomi\w+|admission|entry|v?\d+))*"
)
AGE_UNITS = {r"months?|mo": 12, r"weeks?|wks?": 52, r"days?": 365, r"hours?": 8766}
SITE = (
    r"(?!(id )?hospital (no|number)$)"
    r"(id )?(study |trial |recruiting )?(site|cent(er|re)|hospital|clinic|institution|org)( (id|name|code|no|number))?"
)
IDENTIFYING = (
    r"mrn|ssn|nhs|(tele)?phone|fax|zip\w*|post ?code|postal|passport|licen[cs]e|serial number|latitude|longitude"
    r"|tel( (no|nr|number))?$|mobile (no|nr|number)|next of kin"
    r"|address|social security|medical record|initials|surname|(first|last|full|family|given) name"
    r"|(record|patient|participant|subject|study|hospital|chart|case|account|insurance|screening|randomi[sz]ation|kit"
    r"|sample|device) (no|nr|num|number|code)|(id|name)( v?\d+)?$"
)
PART_OF_DATE = r"dob|yob|(year|month|day) of (?!(the )?week)\w+|(birth|death) (year|month|day)|^date( of \w+)?$|date$"
MONTHS = (
    r"jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|(nov|dec)(ember)?"
)
DATE = re.compile(
    r"(?<!\d)(\d{4}([-/._])\d\d?\2\d\d?|\d\d?([-/._])\d\d?\3(19|20)\d\d|\d\d?/\d\d?/\d\d|(19|20)\d\d[01]\d[0-3]\d)(?!\d)"
    rf"|(?<![^\W_])(\d\d?(st|nd|rd|th)?[ _-]?)?({MONTHS})\.?[ _-]?(\d\d?(st|nd|rd|th)?,?[ _])?(19|20)\d\d(?![^\W_])",
    re.IGNORECASE,
)
# What a calculation needs to get from a date, or from the record itself, to something that tells which it is.
READS_THE_CALENDAR = re.compile(r"\b(today|now)\b|\b(year|month|day|left|right|mid|concat\w*)\s*\(", re.IGNORECASE)
READS_THE_RECORD = re.compile(r"\[(record|user|survey)-", re.IGNORECASE)
# Answers made of these words name nobody.
COMMON_WORDS = re.compile(
    "yes|no|not|none|true|false|unknown|other|missing|na|applicable|done|refused|prefer|say|to|at|all|of|the|than|or|and"
    "|male|female|man|woman|men|women|non|binary|intersex|left|right|both|ambidextrous|single|married|divorced|widowed"
    "|separated|partnered|never|rarely|sometimes|often|always|usually|daily|weekly|monthly|some|several|more|less|half"
    "|most|nearly|every|times?|days?|weeks?|months?|years?|once|twice|mild|moderate|severe|low|medium|high|very|normal"
    "|abnormal|positive|negative|present|absent|good|fair|poor|excellent|better|worse|same|current|former|agree"
    "|disagree|strongly|neutral|control|intervention|treatment|placebo|active|usual|standard|care|arm|group|type|grade"
    "|stage|class|visit|baseline|screening|follow|up|followup|final|end|pre|post|unscheduled|wave|round|standing"
    "|exercise|training|resistance|aerobic|diet|drug|sham|surgery|therapy|experimental|comparator|waiting|list|dose"
    "|sitting|supine|complete|incomplete|unverified|ii|iii|iv|kg|cm|mm|mg|ml|dl|mmol|mmhg"
    "|completed|withdrawn|withdrew|ongoing|lost|died|dead|alive|deceased|discontinued|resolved|recovered|in|ex|smoker"
)
SHORTEST_SITE_NAME = 3


def spaced(text: str | None) -> str:
    return " ".join(re.findall(r"[^\W_]+", (text or "").lower().replace("'", "")))


def mentions(variable: Variable, pattern: str) -> bool:
    return any(re.search(rf"\b({pattern})\b", spaced(text)) for text in (variable.name, variable.label))


def is_called(variable: Variable, pattern: str) -> bool:
    return any(re.fullmatch(pattern, spaced(text)) for text in (variable.name, variable.label))


def is_age(variable: Variable) -> bool:
    return mentions(variable, "age|aged|how old") and not mentions(variable, r"gestation\w*")


def units_in_a_year(variable: Variable) -> int:
    texts = spaced(f"{variable.name} {variable.label or ''} {variable.unit or ''}")
    if re.search(r"\b(years?|yrs?)\b", texts):
        return 1
    return next((n for pattern, n in AGE_UNITS.items() if re.search(rf"\b({pattern})\b", texts)), 1)


def is_todays_age(variable: Variable) -> bool:
    """The patient's own age in years at the start or at a visit, and not one at an earlier event."""
    is_other = mentions(variable, f"{SOMEONE_ELSE}|{EARLIER}") or units_in_a_year(variable) > 1
    return is_called(variable, TODAYS_AGE) and not is_other


def is_common(answer: str) -> bool:
    """Whether it has only common words, one letter at most, and no more than two short numbers."""
    words = re.findall(r"[^\W\d_]+|\d+", answer.lower().replace("n/a", "na"))
    numbers = [word for word in words if word.isdigit()]
    others = [word for word in words if not word.isdigit() and not COMMON_WORDS.fullmatch(word)]
    has_only_a_letter = len("".join(others)) <= 1 and "".join(others).isascii()
    return has_only_a_letter and len(numbers) <= 2 and all(len(number) <= 3 for number in numbers)


def _spellings(site: str) -> set[str]:
    """As it is written, and as it stands in a variable's name: `Sainte-Thérèse's` is `sainte_therese_s` there."""
    without_accents = "".join(each for each in normalize("NFKD", site.casefold()) if not combining(each))
    return {spaced(text.replace("'", " ")) for text in (site, without_accents)}


class Scrubber:
    """Takes dates and the names of sites out of the study's own wording."""

    def __init__(self, sites: Iterable[str]) -> None:
        names = {spelling for site in sites if not is_common(site) for spelling in _spellings(site)}
        longest_first = sorted((name for name in names if len(name) >= SHORTEST_SITE_NAME), key=len, reverse=True)
        either = "|".join(r"[\W_]*".join(map(re.escape, name.split())) for name in longest_first)
        self._sites = re.compile(rf"(?<![^\W\d_])({either or '(?!)'})(?![^\W\d_])", re.IGNORECASE)

    def __call__(self, text: str) -> str:
        without_apostrophes = text.replace("'", "")
        if self._sites.search(without_apostrophes):
            text = self._sites.sub("[site]", without_apostrophes)
        return DATE.sub("[date]", text)

    def optional(self, text: str | None) -> str | None:
        return text and self(text)

    def changes(self, *texts: str) -> bool:
        return any(self(text) != text for text in texts)
