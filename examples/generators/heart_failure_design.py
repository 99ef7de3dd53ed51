"""The dictionary and set-up of an invented REDCap project: a home-monitoring trial in heart failure."""

from studymart.fields import Field

YES = "y"
SITES = {"harbour": "Harbour", "hillside": "Hillside", "riverside": "Riverside"}
# Unique name, label, day offset, days of window, forms.
EVENTS = [
    ("baseline_arm_1", "Baseline", 0, 0, ["enrolment", "clinic_visit", "blood_tests", "medication"]),
    ("week_4_arm_1", "Week 4", 28, 7, ["clinic_visit"]),
    ("week_12_arm_1", "Week 12", 84, 14, ["clinic_visit", "blood_tests"]),
    ("week_26_arm_1", "Week 26", 182, 14, ["clinic_visit", "blood_tests"]),
    ("any_time_arm_1", "Any time", None, None, ["adverse_event", "study_exit"]),
]
REPEATS = [("baseline_arm_1", "medication"), ("any_time_arm_1", "adverse_event")]


def _date(name: str, form: str, label: str, **more: str) -> Field:
    return Field(name, form, label=label, validation="date_dmy", **more)  # type: ignore[arg-type]


def _number(name: str, form: str, label: str, validation: str, low: float, high: float, **more: str) -> Field:
    return Field(name, form, label=label, validation=validation, minimum=str(low), maximum=str(high), **more)  # type: ignore[arg-type]


def _choice(name: str, form: str, field_type: str, label: str, choices: str, **more: str) -> Field:
    return Field(name, form, field_type, label, choices_or_calculation=choices, **more)  # type: ignore[arg-type]


FIELDS = [
    Field("record_id", "enrolment", label="Record ID"),
    _date("consent_date", "enrolment", "Date of consent", required=YES),
    Field("initials", "enrolment", label="Initials", validation="alpha_only", identifier=YES),
    _date("dob", "enrolment", "Date of birth", required=YES, identifier=YES),
    _choice("age", "enrolment", "calc", "Age at consent", "rounddown(datediff([dob], [consent_date], 'y'))"),
    _choice("sex", "enrolment", "radio", "Sex", "1, Female | 2, Male", required=YES),
    _number("height", "enrolment", "Height (cm)", "integer", 130, 210, required=YES),
    _number("lvef", "enrolment", "<b>Ejection fraction</b> (%)", "integer", 10, 40, required=YES),
    _choice(
        "conditions",
        "enrolment",
        "checkbox",
        "Other conditions",
        "1, Diabetes | 2, Atrial fibrillation | 3, Kidney disease, stage 3 or worse | 0, None of these",
        required=YES,
        annotation="@NONEOFTHEABOVE=0",
    ),
    Field("smoker", "enrolment", "yesno", "Current smoker?", required=YES),
    _number(
        "cigarettes", "enrolment", "Cigarettes a day", "integer", 1, 80, branching_logic="[smoker] = '1'", required=YES
    ),
    _choice("allocation", "enrolment", "radio", "Allocation", "1, Home monitoring | 2, Usual care", required=YES),
    _date("visit_date", "clinic_visit", "Date of visit", required=YES),
    _number("weight", "clinic_visit", "Weight (kg)", "number_1dp", 35, 200, required=YES),
    _choice("bmi", "clinic_visit", "calc", "BMI", "round([weight] * 10000 / ([baseline_arm_1][height])^(2), 1)"),
    _number("systolic", "clinic_visit", "Systolic pressure (mmHg)", "integer", 70, 220, required=YES),
    _number("diastolic", "clinic_visit", "Diastolic pressure (mmHg)", "integer", 40, 130, required=YES),
    _choice("nyha", "clinic_visit", "dropdown", "NYHA class", "1, I | 2, II | 3, III | 4, IV", required=YES),
    Field("walk_done", "clinic_visit", "yesno", "Six-minute walk done?", required=YES),
    _number(
        "walk",
        "clinic_visit",
        "Distance walked (m)",
        "integer",
        0,
        800,
        branching_logic="[walk_done] = '1'",
        required=YES,
    ),
    Field("sample_time", "blood_tests", label="Time of sample", validation="time"),
    _number("ntprobnp", "blood_tests", "NT-proBNP (pg/mL)", "integer", 50, 35000, required=YES),
    _number("potassium", "blood_tests", "Potassium (mmol/L)", "number", 2.5, 6.5, required=YES),
    _number("creatinine", "blood_tests", "Creatinine (umol/L)", "integer", 30, 600, required=YES),
    _choice(
        "drug",
        "medication",
        "dropdown",
        "Drug",
        "1, Bisoprolol | 2, Ramipril | 3, Spironolactone | 4, Dapagliflozin | 5, Furosemide",
        required=YES,
    ),
    _number("dose", "medication", "Daily dose (mg)", "number", 1, 500, required=YES),
    Field("ae_term", "adverse_event", label="What happened", required=YES),
    _date("ae_start", "adverse_event", "Start date", required=YES),
    _date("ae_end", "adverse_event", "End date", minimum="[ae_start]"),
    Field("ae_serious", "adverse_event", "yesno", "Serious?", required=YES),
    _choice("exit_reason", "study_exit", "radio", "Reason for leaving early", "1, Withdrew | 2, Died", required=YES),
    _date("exit_date", "study_exit", "Date of leaving", required=YES),
]
