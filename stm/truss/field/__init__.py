"""The plates, bars, nodal zones and struts of a truss, as real shapes."""
