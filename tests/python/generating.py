"""What the property tests share. conftest.py holds the settings that all of them have."""

from hypothesis import Phase, settings
from hypothesis import strategies as st


def costly(n_examples=1):
    """Settings for a test whose example is a whole study or batch, and too slow to run again and again for shrinking.

    Hypothesis begins with the simplest example. A test that has few must `assume` that its example is a varied one.
    """
    return settings(max_examples=n_examples, phases=[Phase.generate])


def exactly(size, elements):
    return st.lists(elements, min_size=size, max_size=size)


def some_of(items, least=0, most=None):
    """Different items, in any order."""
    return st.lists(st.sampled_from(items), min_size=least, max_size=most, unique=True)


def joined(pieces, least=0, most=None, separator=""):
    return st.lists(st.sampled_from(pieces), min_size=least, max_size=most).map(separator.join)
