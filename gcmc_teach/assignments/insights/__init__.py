"""What the class learned: one page for each assignment, for the lecturer alone."""
