"""The general solver: structures of nodes and elements, and their analysis."""
