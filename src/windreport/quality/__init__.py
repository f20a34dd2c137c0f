"""Quality tests: values and limits in, flags out."""
