"""Bearings, dampers and pier springs: one module for each type."""
