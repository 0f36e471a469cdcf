"""The local page of `stm serve`. It holds no mechanics and no verdict rules: it calls the library."""
