"""The constraints that the project deals, and the checks of a dynamic program for one."""
