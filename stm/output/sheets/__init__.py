"""Calculation sheets, as HTML."""
