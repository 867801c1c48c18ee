"""Problems, steps and results, and the steps that several methods share."""
