"""How each file format is written. What goes into a file, and how it is laid out, is for the caller to say."""
