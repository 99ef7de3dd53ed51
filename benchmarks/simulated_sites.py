"""An invented study whose sites differ a little, as the tables that the signal models read."""

from dataclasses import dataclass, field

import duckdb
import numpy as np
import pandas as pd

N_VISITS, DAYS_APART, WINDOW = 5, 90, 14
FIELDS_PER_FORM = 5
# The first fields are measured at every visit, and any others at baseline.
N_REPEATED = 10
FAULTY_SITE_SIZE = 60
# Standard deviations between sites: of a rate's log or logit, of a mean in patients' own, and of a spread's log.
RATE_SPREAD, MEAN_SPREAD, WIDTH_SPREAD = 0.3, 0.25, 0.1
# The usual value of each rate, and that at a faulty site. Adverse events are by year, and queries by form.
RATES = {
    "missing_values": (0.03, 0.2),
    "queries": (0.1, 0.6),
    "too_few_events": (2, 0),
    "too_many_events": (2, 12),
    "dropout": (0.1, 0.55),
    "late_visits": (0.08, 0.45),
    "missed_visits": (0.06, 0.4),
    "last_digits": (0.1, 0.8),
    "copied_forms": (0.001, 0.25),
}
NARROWER, POUNDS = 0.2, 2.2046
FAULTY_FIELDS = {"other_unit": "weight", "last_digits": "pressure", "low_variation": "pulse"}
FAULTS = [*RATES, "low_variation", "other_unit"]

TABLES = f"""
create table stg_study as
    select date '2026-01-01' as as_of, true as has_forms, true as defines_events, ['exit_date'] as exit_fields;
create table stg_settings__signals (signal varchar, is_on boolean, amber double, red double, min_data integer);
create table int_events as
    select range::varchar as event, range::int * {DAYS_APART} as day, {WINDOW} as days_after,
        false as is_always_expected, false as is_date
    from range({N_VISITS});
create table int_quality_events as select event, true as is_visit from int_events;
create table int_rows as
    select
        row_id, patient_id, patient_id::varchar as record_id, 'site_' || site as site, visit::varchar as event,
        row_id as visit_order, row_id as row_order, if(is_event, 'adverse_event', null) as repeat_instrument,
        if(visit >= 0, date '2026-01-01' + day::int, null) as visit_date,
        null::varchar as row_key, false as is_only_on_patient_sheet
    from study_rows;
create table int_schedule as
    select
        patient_id, 'site_' || site as site, event, date '2026-01-01' + start::int as start_date,
        start_date + day as planned_date, start + day + days_after < 0 and day <= stay as is_expected
    from patients cross join int_events;
create table int_variables as
    select
        *, form as instrument, if(form = 'adverse_event', form, 'time_varying') as category,
        null::varchar as role, null::varchar as code, null::varchar as calculation, null::varchar as exit_mark,
        null::varchar as key_part, true as is_required, false as is_ignored_by_signals
    from variables;
create table int_fields as
    select
        field, field as label, variable_id as position, null::varchar as section, false as is_calculated,
        false as reveals_identifier, field = 'exit_date' as is_exit
    from variables;
create table int_cells as
    select row_id, variable_id, number::varchar as value from numbers
    union all select row_id, 0, 'Rash' from study_rows where is_event
    union all select row_id, 1, (date '2026-01-01' + day::int)::varchar from study_rows
    where visit < 0 and not is_event;
create table int_readings as
    select
        variable_id, value, count(*) as n_cells, value as typed_text, value as meaning, null::boolean as flag,
        try_cast(value as double) as magnitude, false as is_missing_code
    from int_cells group by variable_id, value;
create view int_read_cells as
    select *, true as is_answer
    from int_cells join int_readings using (variable_id, value) join variables using (variable_id);
create table int_row_forms as
    select site, patient_id, record_id, unnest(['form_0', 'form_1']) as form, true as is_started
    from int_rows where visit_date is not null;
create table int_required_fields as
    select row_id, range::varchar as field, true as is_started
    from study_rows cross join range({N_REPEATED}) where visit >= 0;
create table chk_missing_value as
    select row_id, unnest(range(n_blank))::varchar as field from study_rows where n_blank > 0;
create table withheld_as_unknown (row_id integer, field varchar, check_id varchar);
create table findings as
    select
        'site_' || site as site, patient_id::varchar as record_id, null::varchar as field, unnest(range(n_queries)) as n
    from study_rows where n_queries > 0;
"""


@dataclass
class Design:
    n_sites: int
    n_fields: int
    seed: int
    # The sites, of 0 and 1, that have each fault.
    faults: dict[str, tuple[int, ...]] = field(default_factory=dict)
    usual_site_size: int = 45


class Study:
    def __init__(self, design: Design) -> None:
        self.design, self.rng = design, np.random.default_rng(design.seed)
        self.patients = self._patients()
        self.visits = self._visits()

    def land(self, db: duckdb.DuckDBPyConnection) -> None:
        names = [*FAULTY_FIELDS.values(), *(f"field_{place}" for place in range(3, self.design.n_fields))]
        variables = [(0, "ae_term", "adverse_event", "text"), (1, "exit_date", "exit", "date")]
        variables += [(at + 2, name, f"form_{at // FIELDS_PER_FORM}", "numeric") for at, name in enumerate(names)]
        study_rows = pd.concat([self.visits, self._log_rows()], ignore_index=True).fillna(0).astype(int)
        db.register("patients", self.patients)
        db.register("study_rows", study_rows.assign(row_id=study_rows.index, is_event=study_rows.is_event == 1))
        db.register("variables", pd.DataFrame(variables, columns=["variable_id", "field", "form", "data_type"]))
        db.register("numbers", self._numbers(names))
        db.execute(TABLES)

    def _has(self, fault: str, sites: np.ndarray) -> np.ndarray:
        return np.isin(sites, self.design.faults.get(fault, ()))

    def _rate(self, name: str, patients: np.ndarray, *, is_share: bool = True, frailty: float = 0.6) -> np.ndarray:
        """Sites differ a little, and patients a good deal."""
        usual, faulty = RATES[name]
        sites = self.patients.site.to_numpy()
        level = np.where(self._has(name, sites), faulty, usual)
        by_site = np.exp(self.rng.normal(0, RATE_SPREAD, self.design.n_sites))[sites]
        factor = np.where(level == usual, by_site, 1) * self.rng.lognormal(-(frailty**2) / 2, frailty, len(sites))
        return (level * factor / (1 - level + level * factor) if is_share else level * factor)[patients]

    def _patients(self) -> pd.DataFrame:
        rng, n_sites = self.rng, self.design.n_sites
        sizes = np.maximum(rng.lognormal(np.log(self.design.usual_site_size), 0.6, n_sites), 4).astype(int)
        sizes[-1] *= 10 if rng.random() < 0.2 else 1
        opened = np.where(rng.random(n_sites) < 0.25, rng.integers(150, 500, n_sites), 900)
        for site in {site for sites in self.design.faults.values() for site in sites}:
            sizes[site], opened[site] = FAULTY_SITE_SIZE, 900
        sites = np.repeat(np.arange(n_sites), sizes)
        start = -(opened[sites] * rng.uniform(0.1, 1, len(sites))).astype(int)
        self.patients = pd.DataFrame({"patient_id": np.arange(len(sites)), "site": sites, "start": start})
        leaves = rng.random(len(sites)) < self._rate("dropout", self.patients.index.to_numpy(), frailty=0)
        return self.patients.assign(stay=np.where(leaves, rng.integers(1, 320, len(sites)), 9999))

    def _visits(self) -> pd.DataFrame:
        rng = self.rng
        planned = self.patients.merge(pd.DataFrame({"visit": range(N_VISITS)}), how="cross")
        who, is_follow_up = planned.patient_id.to_numpy(), planned.visit > 0
        is_late = is_follow_up & (rng.random(len(who)) < self._rate("late_visits", who))
        is_missed = is_follow_up & (rng.random(len(who)) < self._rate("missed_visits", who))
        planned["day"] = planned.start + planned.visit * DAYS_APART + is_late * (WINDOW + 5)
        planned["n_blank"] = rng.binomial(N_REPEATED, self._rate("missing_values", who))
        planned["n_queries"] = rng.poisson(2 * self._rate("queries", who, is_share=False))
        seen = planned[~is_missed & (planned.day <= 0) & (planned.visit * DAYS_APART <= planned.stay)]
        return seen.drop(columns=["start", "stay"]).reset_index(drop=True)

    def _log_rows(self) -> pd.DataFrame:
        patients = self.patients.assign(visit=-1, day=self.patients.start + self.patients.stay)
        years = np.minimum(np.minimum(patients.stay, -patients.start), (N_VISITS - 1) * DAYS_APART) / 365
        fault = "too_many_events" if "too_many_events" in self.design.faults else "too_few_events"
        counts = self.rng.poisson(years * self._rate(fault, patients.index.to_numpy(), is_share=False))
        events = patients.loc[patients.index.repeat(counts)].assign(is_event=1)
        return pd.concat([events, patients[patients.day <= 0]]).drop(columns=["start", "stay"])

    def _numbers(self, names: list[str]) -> pd.DataFrame:
        everyone = np.arange(len(self.visits))
        baseline = everyone[self.visits.visit == 0]
        rows = [everyone if place < N_REPEATED else baseline for place in range(len(names))]
        columns = [self._column(name, place, rows[place]) for place, name in enumerate(names)]
        who = self.visits.patient_id.to_numpy()
        for form in range(N_REPEATED // FIELDS_PER_FORM):
            is_copy = (self.rng.random(len(who)) < self._rate("copied_forms", who)) & (self.visits.visit > 0)
            original = np.maximum.accumulate(np.where(is_copy, 0, everyone))
            for place in range(form * FIELDS_PER_FORM, (form + 1) * FIELDS_PER_FORM):
                columns[place] = columns[place][original]
        ids = np.repeat(np.arange(len(names)) + 2, [len(each) for each in rows])
        return pd.DataFrame({"row_id": np.concatenate(rows), "variable_id": ids, "number": np.concatenate(columns)})

    def _column(self, name: str, place: int, rows: np.ndarray) -> np.ndarray:
        """A third of the fields are skewed, half have a decimal, and one value in 500 has a digit too many."""
        rng, n_sites = self.rng, self.design.n_sites
        who, sites = self.visits.patient_id.to_numpy()[rows], self.visits.site.to_numpy()[rows]
        own = 0.85 * rng.normal(size=len(self.patients))[who] + 0.53 * rng.normal(size=len(rows))
        width = rng.lognormal(0, WIDTH_SPREAD, n_sites)[sites]
        if name == FAULTY_FIELDS["low_variation"]:
            width = np.where(self._has("low_variation", sites), NARROWER, width)
        standard = rng.normal(0, MEAN_SPREAD, n_sites)[sites] + width * own
        values = 80 * np.exp(0.8 * standard) if place % 3 == 0 and place else 80 + 14 * standard
        if name == FAULTY_FIELDS["other_unit"]:
            values *= np.where(self._has("other_unit", sites), POUNDS, 1)
        usual, faulty = RATES["last_digits"]
        habit = usual * rng.lognormal(0, RATE_SPREAD, n_sites)[sites]
        if name == FAULTY_FIELDS["last_digits"]:
            habit = np.where(self._has("last_digits", sites), faulty, habit)
        per_unit = 1 if place % 2 else 10
        steps = np.where(rng.random(len(rows)) < habit, 5, 1)
        return np.round(values * per_unit / steps) * steps * np.where(rng.random(len(rows)) < 0.002, 10, 1) / per_unit
