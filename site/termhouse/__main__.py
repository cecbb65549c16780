"""`python -m termhouse` is the `termhouse` command."""

import sys

from termhouse.cli import main

sys.exit(main())
