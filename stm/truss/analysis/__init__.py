"""The concrete, the loads and reactions, and the truss with its forces."""
