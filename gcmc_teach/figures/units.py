"""The size of a picture. A scene is measured in CSS pixels, and matplotlib in points."""

#: The width of an explorer or a figure, in pixels.
SCREEN_WIDTH = 864
#: Points on paper for each pixel of a scene.
POINT = 0.8
#: A PNG has more dots than the scene has pixels, so it stays crisp on a dense screen.
DPI = 160
