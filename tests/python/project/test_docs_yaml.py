import re

import pytest
import yaml

from support import ROOT


@pytest.mark.parametrize("page", sorted(path.name for path in (ROOT / "docs").glob("*.md")))
def test_the_yaml_that_a_reader_will_copy_is_valid(page):
    for block in re.findall(r"^```yaml\n(.*?)^```", (ROOT / "docs" / page).read_text(), re.DOTALL | re.MULTILINE):
        assert yaml.safe_load(block)
