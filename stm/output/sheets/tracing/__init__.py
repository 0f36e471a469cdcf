"""Where each number in a member's workings comes from. All of it is worked out for a sheet, and none for a check."""
