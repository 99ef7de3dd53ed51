"""One repetition of a group: the names its fields take, and their texts with its numbers in them."""

from collections import ChainMap
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from studymart.dictionary.expand.directives import Group
from studymart.dictionary.expand.errors import RowError
from studymart.dictionary.expand.names import NUMBER_MARK, without_number
from studymart.dictionary.expand.references import Spans, annotation_spans, logic_spans, piping_spans, renamed, unmarked
from studymart.dictionary.expand.wording import number_after_title, states_own_number, with_numbers
from studymart.fields import Field
from studymart.logic.errors import LogicError


@dataclass(frozen=True)
class Repetition:
    """With no `groups` it stands for the top level, where nothing is numbered.

    `names` maps a name as the author refers to it to its expanded name, innermost group first.
    `prefix` starts the names of the groups inside this repetition.
    """

    groups: tuple[Group, ...] = ()
    numbers: tuple[int, ...] = ()
    prefix: str = ""
    names: ChainMap[str, str] = field(default_factory=ChainMap)

    def enter(self, group: Group, number: int) -> "Repetition":
        prefix = f"{self.prefix}{group.stem}{number}_"
        names: dict[str, str] = {}
        for template in group.own_fields:
            name = without_number(template.name)
            if name in names:
                raise RowError(template, f"the group '{group.title}' has two fields called '{name}'. Rename one.")
            names[name] = self.prefix + template.name.replace(NUMBER_MARK, str(number))
        for inner in group.items:
            if isinstance(inner, Group):
                for name in _names_seen_from_outside(inner):
                    names.setdefault(name, prefix + name)
        return Repetition((*self.groups, group), (*self.numbers, number), prefix, self.names.new_child(names))

    def numbered(self, template: Field) -> Field:
        label = template.label
        if not states_own_number(unmarked(label, self.names), len(self.numbers)):
            label = number_after_title(label, self.groups[-1].title)
        is_calculation = template.field_type == "calc"
        return replace(
            template,
            name=self.names[without_number(template.name)],
            label=self.prose(label, template),
            section_header=self.prose(template.section_header, template),
            note=self.prose(template.note, template),
            choices_or_calculation=self._code(
                template.choices_or_calculation,
                logic_spans if is_calculation else piping_spans,
                template,
                "calculation",
            ),
            minimum=self._code(template.minimum, piping_spans, template, "minimum"),
            maximum=self._code(template.maximum, piping_spans, template, "maximum"),
            branching_logic=self.logic(template.branching_logic, template),
            annotation=self._code(template.annotation, annotation_spans, template, "action tag"),
        )

    def prose(self, text: str, template: Field) -> str:
        text = with_numbers(unmarked(text, self.names), self.numbers, template)
        return renamed(text, piping_spans(text), self.names)

    def logic(self, text: str, template: Field) -> str:
        return self._code(text, logic_spans, template, "branching logic")

    def _code(self, text: str, find: Callable[[str], Spans], template: Field, what: str) -> str:
        """Here a bare `$` is a price or a pattern, so only the braced mark is a number."""
        if not text or not self.numbers:
            return text
        text = unmarked(text, self.names).replace(NUMBER_MARK, str(self.numbers[-1]))
        try:
            return renamed(text, find(text), self.names)
        except LogicError as error:
            raise RowError(template, f"the {what} cannot be read, so it cannot be renumbered. {error.reason}") from None


def count_name(group: Group) -> str:
    return f"{group.stem}_group_no"


def _names_seen_from_outside(group: Group) -> list[str]:
    """The enclosing group may refer to the count question, and to one repetition's field, as in [effect2]."""
    templates, numbers = group.own_fields, range(1, group.count + 1)
    return [count_name(group), *(field.name.replace(NUMBER_MARK, str(n)) for n in numbers for field in templates)]
