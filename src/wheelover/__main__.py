"""`python -m wheelover` runs the command line."""

from wheelover.cli import main

main()
