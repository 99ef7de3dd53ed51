-- One row per source row: its keys, then each variable in three states, with its typed companions.
-- A cell shows its value in int_cells. Without one, it shows what int_blanks has for the patient, or else NULL.
{{ config(materialized='batched_table') }}

{{ wide_table('visits') }}
