"""Quality control of a station's record, and how complete it then is."""
