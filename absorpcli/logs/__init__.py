"""Users' own files and data frames, turned into columns of inputs.

A file goes through these steps:

    opening.py        recognises it as a table, or as one of the named formats in formats/
    delimited.py      cuts a table into blocks of cells, under the header that header.py finds
    detect_columns/   decides once which input each column gives, and in what form
    convert.py        turns a column's cells into numbers; convert_dates.py does so for dates
    row_inputs.py     joins a row's columns with the options
    reader.py         runs those steps block by block, and words their errors and warnings

cases.py opens the file of `--input`, and observations.py the logs of `fit` and `compare`.
"""
