"""`python -m gcmc_teach` is the `gcmc-teach` command."""

from gcmc_teach.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
