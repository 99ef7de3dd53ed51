"""studymart as a package of another dbt project, set up with the lines that the docs give."""

import json
import re

import pytest

from support import AS_OF, EXAMPLES, ROOT, Output, plain_dbt

PAGE = (ROOT / "docs" / "extending.md").read_text()
FILES = dict(re.findall(r"```(?:yaml|sql)\n(?:#|--) my_project/(\S+)\n(.*?)```", PAGE, re.DOTALL))


@pytest.fixture(scope="module")
def host(studymart, tmp_path_factory):
    home = tmp_path_factory.mktemp("host")
    (home / "studymart").symlink_to(ROOT)
    host = home / "my_project"
    for name, text in FILES.items():
        (host / name).parent.mkdir(parents=True, exist_ok=True)
        (host / name).write_text(text)
    assert studymart("load", EXAMPLES / "heart_failure", "--out", host / "output", "--as-of", AS_OF).status == 0
    for arguments in (["deps"], ["build", "--exclude", "package:studymart,test_type:generic", "test_type:unit"]):
        ran = plain_dbt(*arguments, cwd=host)
        assert ran.returncode == 0, ran.stdout
    return host


def test_a_host_project_builds_what_run_builds(host, heart_failure):
    built = Output(host / "output")
    for query in ("from issues", "from forms.medication", "from study.study.walk_change", "from analysis.patients"):
        assert built.rows(query) == heart_failure.rows(query)
    assert ("rule:drug_listed_twice",) in built.rows("select check_id from issues")
    assert built.column("select sum(n_issues) from issues_by_site") == built.column("select count(*) from issues")


def test_marts_are_public_and_those_with_fixed_columns_have_contracts(host):
    nodes = json.loads((host / "target" / "manifest.json").read_text())["nodes"].values()
    models = [node for node in nodes if node["resource_type"] == "model" and node["package_name"] != "my_project"]
    for model in models:
        assert (model["access"] == "public") == (model["schema"] in ("main", "forms", "analysis")), model["name"]
    free = {model["name"] for model in models if model["schema"] == "main" and not model["contract"]["enforced"]}
    assert free == {"visits", "adverse_events"}


def test_without_the_study_package_the_build_says_what_to_add(host):
    (host / "packages.yml").write_text(re.sub(r".*\.packages/study.*\n", "", FILES["packages.yml"]))
    (host / "package-lock.yml").unlink()
    (host / "dbt_packages" / "study").unlink()
    ran = plain_dbt("run", "--select", "check_results", "--no-write-json", cwd=host)
    assert ran.returncode != 0 and "add '- local: DIR/.packages/study' to packages.yml" in " ".join(ran.stdout.split())
