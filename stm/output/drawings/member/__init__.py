"""The parts of which a member's views are made."""
