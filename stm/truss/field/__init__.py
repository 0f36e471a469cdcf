"""The concrete as a real shape."""
