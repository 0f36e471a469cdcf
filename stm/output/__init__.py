"""Results as records, text, plots and a calculation sheet."""
