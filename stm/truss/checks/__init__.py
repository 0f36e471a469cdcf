"""The verifier: the checks of ties, struts, nodes, anchorage and sections."""
