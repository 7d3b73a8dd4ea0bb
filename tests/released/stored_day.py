"""A history of schema 2 that holds one morning at Valdemora. Never regenerate it.

`plan` was put in force. So, in turn, were `absence` (C6 leaves) and `relief` (R1 arrives, and the
configuration changes). Three more left, which made `impossible`. Its call-in remedy was adopted,
and then edited as `edit`. There is also a draft of a further edit, and one of the shift `tuesday`.
"""

import gzip
from pathlib import Path

FIXTURES = Path(__file__).parents[1] / "fixtures"
CALL_IN, REDUCTION, BREACH = "41204da411e5", "862560d399ca", "398293bbdce0"


def write_day(home):
    """Make it the history of the data folder `home`."""
    home.mkdir(exist_ok=True)
    packed = (FIXTURES / "history-v2-day.duckdb.gz").read_bytes()
    (home / "history.duckdb").write_bytes(gzip.decompress(packed))
