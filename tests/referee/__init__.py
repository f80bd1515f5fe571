"""The live plant by the plainest reading of its rules. It shares only the plant model with the advisor."""
