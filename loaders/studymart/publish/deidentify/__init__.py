"""`export --deidentify`: what is decided for each variable, the queries that carry it out, and the statement of it."""
