"""Decks and supports: the model file, and how it becomes a structure."""
