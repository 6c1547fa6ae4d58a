"""A reader for each kind of record file. `sdof.records.source` lists them."""
