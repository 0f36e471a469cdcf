"""What every layer stands on: errors, notices, fields, units, limits and array maths."""
