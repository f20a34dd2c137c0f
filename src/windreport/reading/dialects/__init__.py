"""What each logger's and agency's files mean, beyond what their column names say."""
