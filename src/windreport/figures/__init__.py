"""Results to SVG."""
