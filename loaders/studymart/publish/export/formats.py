"""What `export --format` takes. This module is light, so that a bad name is refused before any work."""

EXPORT_FORMATS = ("csv", "parquet", "xlsx", "rds", "sav", "dta")
