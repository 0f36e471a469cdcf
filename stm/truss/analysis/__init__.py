"""Loads, reactions, and the truss with its forces."""
