"""The cleaning of a study table alone, in vectorised pandas: states, fill, companions and two CSV files.

It has no checks, no notices, no report and no warehouse, and reads every day-month date day first.
"""

import sys
from pathlib import Path

import pandas as pd

TRUTHS = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


def clean(study: Path, out: Path) -> None:
    dictionary = pd.read_csv(study / "dictionary.csv").set_index("new_name")
    data = pd.read_csv(study / "export.csv", dtype=object, keep_default_na=False, na_values=["", "NA"])
    data.columns = dictionary.index
    data = data.iloc[
        pd.DataFrame({"id": data.id_client_id, "visit": pd.to_numeric(data.id_visit_no)})
        .sort_values(["id", "visit"])
        .index
    ]
    patients = data.groupby("id_client_id")
    by_category = dictionary.groupby("variable_category").groups
    invariant, adverse = list(by_category["time_invariant"]), list(by_category["adverse_event"])
    varying = [name for name in by_category["time_varying"] if name != "id_client_id"]
    visits = pd.concat(
        [
            data.id_client_id,
            data[varying].mask(data[varying].isna() & patients[varying].transform("count").gt(0), ""),
            data[invariant].fillna(patients[invariant].transform("first")),
        ],
        axis=1,
    )
    events = data[["id_client_id", "id_visit_no", *adverse]].fillna("")
    for name, table in (("visits", visits), ("adverse_events", events)):
        typed = {
            f"{column}_{suffix}": values
            for column in table
            for suffix, values in _companions(table[column], dictionary.data_type[column]).items()
        }
        pd.concat([table, pd.DataFrame(typed)], axis=1).to_csv(out / f"{name}.csv", index=False, na_rep="NA")


def _companions(text: pd.Series, data_type: str) -> dict[str, pd.Series]:
    if data_type == "numeric":
        return {"numeric": pd.to_numeric(text.str.extract(r"^([+-]?\d*\.?\d+)", expand=False))}
    if data_type == "date":
        readings = [pd.to_datetime(text, format=spelling, errors="coerce") for spelling in ("%Y-%m-%d", "%d/%m/%Y")]
        return {"date": readings[0].fillna(readings[1])}
    if data_type == "text":
        return {}
    factor = {"factor": text.mask(text == "")}
    return factor | {"bool": text.str.lower().map(TRUTHS)} if data_type == "binary" else factor


if __name__ == "__main__":
    clean(Path(sys.argv[1]), Path(sys.argv[2]))
