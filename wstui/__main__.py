import sys

from wstui.cli import main

sys.exit(main())
