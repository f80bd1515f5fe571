"""How switches stand to the equipment: circuits, disconnectors and points of isolation."""
