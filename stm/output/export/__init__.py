"""Results as rows for JSON, CSV and xlsx."""
