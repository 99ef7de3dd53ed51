-- One row per patient: site, arm, what is time-invariant, and every form that is collected once.
{{ config(alias='patients', post_hook="{{ comment_on_analysis_table() }}") }}

{{ analysis_table('patients') }}
