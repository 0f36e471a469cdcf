"""Finding a truss for any outline, by layout optimisation."""
