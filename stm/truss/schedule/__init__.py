"""The bars of a checked member as they are cut, bent and placed. Nothing here affects the verdict."""
