"""The checks of ties, struts, nodes, anchorage and sections."""
