"""Reading beams and tables, and writing files."""
