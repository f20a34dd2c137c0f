"""Runs the science for one station, or for the network, into one result."""
