"""The wind atlas method: regional climates, prospects and resource maps."""
