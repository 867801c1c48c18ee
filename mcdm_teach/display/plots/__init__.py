"""Pictures of a problem and its results. Each function takes `ax=` and returns the axes."""
