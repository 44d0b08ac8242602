"""The geometry of the charts that the server draws. Positions are percentages, so they fit any width."""
