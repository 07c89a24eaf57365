"""Pictures of arms: a scene of simple shapes, which the page's canvas and the SVG writer both draw."""
