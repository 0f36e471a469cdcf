"""Beam, member and calibration files."""
