"""REDCap projects: the dictionary, the set-up files, the records and the project XML."""
