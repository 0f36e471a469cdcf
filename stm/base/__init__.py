"""The basics that every other layer uses: errors, notices, fields, units, limits and array maths."""
