"""Tables of results as CSV, JSON and xlsx."""
