import sys

from russell.cli.main import main

sys.exit(main())
