"""Figures of beams, members and studies."""
