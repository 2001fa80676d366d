"""Units, located errors, YAML and tables: all parsing of what users write."""
