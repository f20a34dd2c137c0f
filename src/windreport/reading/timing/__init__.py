"""From the stamps of many files to one regular grid on standard time."""
