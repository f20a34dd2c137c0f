"""Results and figures to PDF, site and data exports."""
