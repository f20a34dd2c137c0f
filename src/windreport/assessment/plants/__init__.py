"""The performance of wind farms and PV plants."""
