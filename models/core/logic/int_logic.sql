-- One row per row and use of an expression: a field's branching logic, calculation or limit, a form's display logic,
-- or a rule.
{{ config(materialized='portable_view') }}

select
    results.row_id,
    uses.purpose,
    uses.subject,
    results.expression_id,
    results.result
from {{ ref('int_logic_results') }} as results
inner join {{ ref('stg_logic__uses') }} as uses on results.expression_id = uses.expression_id
