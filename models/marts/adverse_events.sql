-- One row per source row: its keys and identifiers, then the adverse-event variables, which are never NULL or filled.
-- The identifiers are as in `visits`, except that int_table_columns gives every text column here '' in place of NULL.
{{ config(materialized='batched_table') }}

{{ wide_table('adverse_events') }}
