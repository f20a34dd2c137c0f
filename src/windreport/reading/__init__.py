"""Files to one table per station, in SI units on one clock."""
