"""The European Wind Atlas model (Troen & Petersen 1989)."""
