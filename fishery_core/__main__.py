import sys

from fishery_core.cli import main

sys.exit(main())
