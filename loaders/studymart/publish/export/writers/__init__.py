"""One module a format. Its `write` puts a staged table in a file, and says what the format's limits changed."""
