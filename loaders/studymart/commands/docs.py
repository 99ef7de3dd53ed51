"""`docs`: from the last run's database to the dbt docs site."""

from pathlib import Path

from studymart.commands.last_output import copy_of_last_output
from studymart.places import DATABASE
from studymart.publish.dbt_docs.build import write_site
from studymart.publish.output.folder import publish
from studymart.warehouse.dbt import TARGET_FOLDER, Dbt

SITE = Path("docs", "index.html")


def write_docs(out: Path, dbt: Dbt) -> tuple[Path, list[str]]:
    """The site's page, and the warnings."""
    with copy_of_last_output(out, dbt) as warehouse:
        folder = warehouse.folder
        # Compiled SQL would quote the study's rules, which may name patients. So `parse` writes the manifest.
        dbt.invoke(["parse"])
        dbt.invoke(["docs", "generate", "--no-compile"])
        (folder / SITE).parent.mkdir()
        with warehouse.connect() as db:
            warnings = write_site(db, folder / TARGET_FOLDER, folder / SITE)
        for copy in folder.glob(f"{DATABASE}*"):
            copy.unlink()
        publish(folder, keeps_others=True)
    return out / SITE, warnings
