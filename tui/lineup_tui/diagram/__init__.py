"""The one-line diagram as character cells: where everything goes, and how each state looks."""
