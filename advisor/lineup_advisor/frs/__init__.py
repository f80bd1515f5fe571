"""The operability function (FRS): its diagrams, configurations and cuts."""
