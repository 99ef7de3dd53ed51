-- One row per thing assumed, skipped or not understood. No message holds an id or a value.
select kind, subject, message from {{ ref('stg_notices') }}
union
select kind, subject, message from {{ ref('ntc_assumptions') }}
union
select kind, subject, message from {{ ref('ntc_values') }}
union
select kind, subject, message from {{ ref('ntc_spellings') }}
union
select kind, subject, message from {{ ref('ntc_rows') }}
union
select kind, subject, message from {{ ref('ntc_checks') }}
union
select kind, subject, message from {{ ref('ntc_logic') }}
union
select kind, subject, message from {{ ref('ntc_answers') }}
union
select kind, subject, message from {{ ref('ntc_analysis') }}
union
select kind, subject, message from {{ ref('ntc_changes') }}
union
select kind, subject, message from {{ ref('ntc_export_doubts') }}
order by kind, subject, message
