"""The atlas: a static site, made by MkDocs from the same sections as the PDF reports."""

from windreport.documents.site.privacy import check_site_settings
from windreport.documents.site.writing import write_site

__all__ = ["check_site_settings", "write_site"]
