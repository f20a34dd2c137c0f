"""Validated settings, and finding a project's stations."""
