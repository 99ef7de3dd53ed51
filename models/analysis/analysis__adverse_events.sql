-- One row per adverse event that was recorded.
{{ config(alias='adverse_events', post_hook="{{ comment_on_analysis_table() }}") }}

{{ analysis_table('adverse_events') }}
