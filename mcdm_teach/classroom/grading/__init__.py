"""From handed-in notebooks to a marks sheet and feedback pages."""
