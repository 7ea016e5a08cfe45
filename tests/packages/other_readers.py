"""Opens an OEM file with ANISE and with beyond, and prints how many states each finds."""

import sys

from anise.astro import Ephemeris
from beyond.env import solarsystem
from beyond.io import ccsds

solarsystem.get_frame("Moon")
print(Ephemeris.from_ccsds_oem_file(sys.argv[1]).len(), len(ccsds.loads(open(sys.argv[1]).read())))
