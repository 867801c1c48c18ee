"""What `start.py` does in a checkout. None of it is installed with the package."""
