"""Writing STEP files."""
