"""The live board: an instance to edit, beside the probabilities that Algorithm 1 gives it."""
