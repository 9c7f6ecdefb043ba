"""A line of a benchmark's table."""
from typing import NamedTuple, Optional


class Row(NamedTuple):
    what: str
    result: str
    target: str = ""
    met: Optional[bool] = None
