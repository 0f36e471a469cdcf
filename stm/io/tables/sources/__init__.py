"""Text files, workbooks and DataFrames, each read into one kind of grid."""
