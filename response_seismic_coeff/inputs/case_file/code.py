"""The `[code]` table."""

from typing import Any

from response_seismic_coeff.codes.settings import Code
from response_seismic_coeff.inputs.case_file.tables import table_of

# TOML has lists where `Code` has tuples, and `Code` checks their lengths.
CodeTable: Any = table_of(
    Code, level_1_khg=(list[float], []), high_fines=(list[float], []), reductions=(list[list[float]], [])
)
