"""The self-check, the exercises, and releasing and grading them."""
