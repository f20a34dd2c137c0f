"""``python -m windreport``."""

from windreport.cli import main

if __name__ == "__main__":
    main()
