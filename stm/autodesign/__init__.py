"""Choosing a member's truss and bars. It only proposes: the verdict is that of the check of the file it writes."""
