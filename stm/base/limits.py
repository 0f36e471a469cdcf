"""Limits on input, well above real use. Beyond them stm refuses at once."""

FILE_BYTES = 200_000_000
SMALL_FILE_BYTES = 5_000_000
"""For a beam file or a calibration."""
REQUEST_BYTES = 1_000_000
"""For a request of the page."""
UNPACKED_BYTES = 500_000_000
ROWS = 1_000_000
HEADER_ROWS = 60
"""The header is looked for in this many rows."""
COLUMNS = 1_000
CELLS = 50_000_000
SWEEP_POINTS = 100_000
TEXT = 200
"""Characters in one quantity or one recognised header."""
MEMBER = {"load": 500, "support": 50, "node": 300, "element": 1000, "opening": 50, "combination": 100}
"""How many of each a member may have."""
OUTLINE_POINTS = 500
SLENDERNESS = 200
"""A member's length over its height."""
