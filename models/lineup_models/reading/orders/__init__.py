"""Reads switching orders.

In a line, `names` finds the components, `phrases` the verbs and `targets` the switch that a verb acts on.
`notes` decides what may go unjudged, `vocabulary` has the English, and `order` reads the whole.
"""
