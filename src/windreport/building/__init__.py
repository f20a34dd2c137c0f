"""What is stale, the workers that redo it, and safe writing to the output folder."""
