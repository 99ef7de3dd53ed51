-- One row per patient and measured field: the values that end in 0 or 5, at the decimals that most sites record.
{{ config(materialized='portable_view') }}

-- In a narrow range, the last digit is the measurement itself.
with fields as (
    select distinct variable_id, field, 5 * step as round_step from {{ ref('sig_fields') }}
    where n_steps >= 30 and is_spread_out
),

measured as (
    select patients.*, fields.field, fields.round_step
    from {{ ref('sig_values') }} as patients
    inner join fields on patients.variable_id = fields.variable_id
)

select
    site,
    patient_id,
    field,
    len(list_filter(all_values, lambda x: abs(x / round_step - round(x / round_step)) < 1e-6)) as numerator,
    len(all_values) as denominator
from measured
