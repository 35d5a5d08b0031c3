"""The explorers of lesson 14."""
