"""The proposers of a truss: the generator for a rectangular member, and the drawing that the user gives."""
