"""The study's own words on its columns: the dbt docs site, and the comments in study.duckdb."""
