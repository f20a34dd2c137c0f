"""The performance of operating wind turbines and PV plants."""
