"""Wind statistics, long-term correction and energy: arrays in, small typed results out."""
