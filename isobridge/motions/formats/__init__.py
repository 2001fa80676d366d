"""One reader for each accelerogram format.

A reader takes a `RecordText` and returns its channels as the file states them,
or None if the file is not in its format.
"""
