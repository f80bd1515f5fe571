"""Switching plans and the rules of the live plant that they obey."""
