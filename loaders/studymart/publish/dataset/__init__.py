"""The tables of an export with their labels, codes and reasons for blanks, whatever format they go into."""
