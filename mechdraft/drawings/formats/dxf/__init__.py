"""DXF files: sheets of real, editable entities, and bare contours for CAM."""
