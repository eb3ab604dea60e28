"""The sdcdae program runs this to learn whether it can load a Python, and from where.

It prints the interpreter and its shared library, or else ends with the reason against it. So that
an old Python can give that reason, nothing here needs a new one.
"""

import importlib.util
import os
import sys
import sysconfig


def main() -> None:
    """The library may have been moved with its prefix since it was configured."""
    if sys.hexversion < 0x030B0000:
        sys.exit("sdcdae: it is older than Python 3.11")
    if not importlib.util.find_spec("numpy"):
        sys.exit("sdcdae: it has no NumPy")
    name = "libpython%s.so.1.0" % sysconfig.get_config_var("LDVERSION")
    for folder in (sysconfig.get_config_var("LIBDIR"), os.path.join(sys.base_prefix, "lib")):
        if os.path.exists(os.path.join(folder, name)):
            print(sys.executable, os.path.join(folder, name), sep="\n")
            return
    sys.exit("sdcdae: it has no shared library " + name)


if __name__ == "__main__":
    main()
