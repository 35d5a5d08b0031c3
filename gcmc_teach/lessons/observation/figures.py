"""The still figures of lesson 09."""
