"""The Plan view: four sliders, two charts, one sentence for the council, and plans side by side."""
