"""REDCap works logic out twice, in the browser and on the server, and the two do not always agree."""

from enum import Enum, auto
from typing import NamedTuple


class Side(Enum):
    SERVER = auto()
    BROWSER = auto()
    # What the author means: the server's reading, but without its floating-point slips, and a code is never ''.
    PLAIN = auto()


class Purpose(NamedTuple):
    """How logic is read for one use. A condition needs all its `sides` to agree; a value is the first side's."""

    is_condition: bool
    sides: tuple[Side, ...]
    # REDCap calculates with a missing-data code such as -99. A rule or a limit that did so would query it.
    codes_are_numbers: bool = False


ANY_CONDITION = Purpose(True, (Side.SERVER, Side.BROWSER))
ANY_VALUE = Purpose(False, (Side.PLAIN,))
BRANCHING = Purpose(True, (Side.SERVER, Side.BROWSER), codes_are_numbers=True)
CALCULATION = Purpose(False, (Side.PLAIN, Side.SERVER, Side.BROWSER), codes_are_numbers=True)
FORM_DISPLAY = Purpose(True, (Side.SERVER,), codes_are_numbers=True)
RULE = Purpose(True, (Side.PLAIN,))
