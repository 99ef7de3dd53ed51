-- One row per patient and event: the forms that recur over visits, the visit's order and its day.
{{ config(alias='visits', post_hook="{{ comment_on_analysis_table() }}") }}

{{ analysis_table('visits') }}
