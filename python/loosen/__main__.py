"""`python -m loosen` is the command `loosen`."""
import os
import sys

from .benchmark import program_path

if __name__ == "__main__":
    os.execv(program_path(), [program_path(), *sys.argv[1:]])
