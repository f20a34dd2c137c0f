"""What a column measures, judged by its name."""
