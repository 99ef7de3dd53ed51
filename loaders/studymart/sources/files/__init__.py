"""Reading files of any kind, and telling what each one is."""
