"""Wrong and alternative answers, in one file for each file of the bank."""
