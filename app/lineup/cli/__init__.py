"""The command line. Commands import the engine inside their functions, to keep `--help` quick."""
