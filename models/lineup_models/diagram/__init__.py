"""The one-line diagram of a plant, as geometry that the console and the report both paint.

`sheets` splits the plant, `levels` and `ordering` arrange each sheet, `spacing` and `channels` turn that into
cells, and `drawing` joins the stages. Nothing depends on the order in which the plant file lists things.
"""
