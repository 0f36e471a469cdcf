"""A schedule: a table with one single-span member in each row. Each row becomes the keys of a member file."""
