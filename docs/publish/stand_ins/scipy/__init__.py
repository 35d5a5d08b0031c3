"""The few names of scipy that the package uses, on numpy and HiGHS."""
