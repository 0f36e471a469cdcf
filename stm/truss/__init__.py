"""A whole member: its statics, its truss, and the checks of its ties, struts, nodes and anchorage."""
