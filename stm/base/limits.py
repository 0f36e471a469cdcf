"""Limits on the size of input, set well above real use. Input beyond them is refused at once."""

FILE_BYTES = 200_000_000
"""The maximum size of a table's file."""
SMALL_FILE_BYTES = 5_000_000
"""The maximum size of a beam file, a member file or a calibration."""
REQUEST_BYTES = 1_000_000
"""The maximum size of a request from the web page."""
UNPACKED_BYTES = 500_000_000
"""The maximum size of a workbook once it is decompressed."""
ROWS = 1_000_000
HEADER_ROWS = 60
"""How many rows at the top of a table are searched for its header."""
COLUMNS = 1_000
CELLS = 50_000_000
SWEEP_POINTS = 100_000
TEXT = 200
"""The maximum number of characters in one quantity or one recognised header."""
MEMBER = {"load": 500, "support": 50, "node": 300, "element": 1000, "opening": 50, "combination": 100}
MEMBER |= {"stirrup_zone": 200, "bar group": 100, "trimming": 500}
"""The maximum number of each part that a member may have."""
DESIGN = {"support": 12, "load": 100, "element": 100, "combination": 40, "point": 30, "corner": 60}
"""The same for a design. Points are the supports and point loads on an outline, and corners include the openings'."""
OUTLINE_POINTS = 500
SLENDERNESS = 200
"""The maximum ratio of a member's length to its height."""
