"""`studymart export`: the analysis tables as files for statistical programs, with a codebook and a manifest."""
