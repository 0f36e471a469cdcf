"""Work on many beams or models: batches, validation, calibration, sizing and sensitivity."""
