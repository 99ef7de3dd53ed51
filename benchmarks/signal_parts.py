"""How the search for copies grows with the patients, and how well `implausible_change` finds slips."""

import time

import numpy as np
import pandas as pd

from signal_models import MODELS, ROOT, build, connect
from simulated_sites import Design, Study

CHECK = "chk_implausible_change"
CHECK_INPUTS = """
create table stg_settings__checks as
    select 'implausible_change' as check_id, true as is_on, null::varchar[] as forms, null::varchar[] as fields;
create table stg_settings__fields (field varchar, largest_change double, is_change_a_share boolean);
create table chk_outlier (row_id integer, form varchar, field varchar, check_id varchar);
create table chk_out_of_range as from chk_outlier;
create table int_fields as
    select 'weight' as field, 'visit' as form, 'numeric' as data_type, null::varchar as role,
        false as reveals_identifier, false as is_calculated;
create table int_variables as select 1 as variable_id, 'time_varying' as category;
create table int_read_cells as
    select row_id, 1 as variable_id, 'weight' as field, magnitude::varchar as value, magnitude from weights;
create table int_rows as
    select
        row_id, row_id // 4 as patient_id, patient_id as record_id, row_id % 4 as visit_order, visit_order as event,
        null::varchar as row_key, null::varchar as repeat_instrument, null::int as instance, null::date as visit_date
    from weights;
"""


def copy_search(usual_site_size: int) -> tuple[int, float]:
    """The patients at three sites, of which one copies, and the CPU seconds of the search."""
    study = Study(Design(3, 10, 0, {"copied_forms": (1,)}, usual_site_size))
    with connect() as db:
        study.land(db)
        build(db, {"sig_copied_forms": MODELS["sig_copied_forms"]})
        start = time.process_time()
        db.sql("select sum(numerator) from sig_copied_forms").fetchall()
        return len(study.patients), time.process_time() - start


def slips(n_patients: int, n_slips: int, seed: int = 0) -> tuple[int, int]:
    """Of weights at four visits, some are 20 kg out. How many of those are queried, and how many others."""
    rng = np.random.default_rng(seed)
    # Real changes have heavier tails than normal ones.
    weights = rng.normal(80, 14, (n_patients, 1)) + rng.standard_t(8, (n_patients, 4)).cumsum(axis=1) * 1.5
    wrong = 4 * rng.choice(n_patients, n_slips, replace=False) + rng.integers(4, size=n_slips)
    weights.flat[wrong] += rng.choice([-20, 20], n_slips)
    with connect() as db:
        db.register("weights", pd.DataFrame({"row_id": range(weights.size), "magnitude": weights.ravel().round(1)}))
        db.execute(CHECK_INPUTS)
        build(db, {CHECK: (ROOT / "models" / "checks" / f"{CHECK}.sql").read_text(encoding="utf-8")})
        queried = {row_id for (row_id,) in db.sql(f"select row_id from {CHECK}").fetchall()}
    return len(queried & set(wrong)), len(queried - set(wrong))


def print_figures() -> None:
    for size in (1_500, 6_000):
        print("The search for copies among {:,} patients takes {:.2f} CPU seconds.".format(*copy_search(size)))
    print("Of 100 slips in 20,000 weights, {} are queried, and {} other weights.".format(*slips(5_000, 100)))


if __name__ == "__main__":
    print_figures()
