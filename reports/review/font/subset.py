"""Makes calcspec-math.woff2: `python subset.py latinmodern-math.otf`. Needs fonttools and brotli."""

import sys
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

# The licence asks that a modified font takes another name.
FAMILY = "Calcspec Math"
POSTSCRIPT_NAME = "CalcspecMath-Regular"
NOTICE = " This is a subset of Latin Modern Math, which its authors do not maintain."

RANGES = (
    "20-7E,A0-FF,2C6-2DC,302-308,391-3F5",  # Latin, accents, Greek
    "1D434-1D467,210E,1D6E2-1D71B",  # their italics
    "2009,2013-2026,2030-2034,2103,2113,2126,2192",  # punctuation, primes, unit signs, the arrow
    "2202,2206-2208,220F,2211-2212,2219-221E,2220,2227-222B,2248,2260-2267,22C5,22EE-22F1,2308-230B",
)


def main(original: str) -> None:
    font = TTFont(original, recalcTimestamp=False)
    options = subset.Options(layout_features=["ssty", "dtls", "flac"], hinting=False, desubroutinize=True)
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=subset.parse_unicodes(",".join(RANGES)))
    subsetter.subset(font)
    rename(font)
    font.flavor = "woff2"
    font.save(Path(__file__).with_name("calcspec-math.woff2"))


def rename(font: TTFont) -> None:
    names = {0: font["name"].getDebugName(0) + NOTICE, 1: FAMILY, 4: POSTSCRIPT_NAME, 6: POSTSCRIPT_NAME}
    for record in font["name"].names:
        record.string = names.get(record.nameID, record.string)
    outlines = font["CFF "].cff
    outlines.fontNames = [POSTSCRIPT_NAME]
    outlines.topDictIndex[0].FamilyName = FAMILY
    outlines.topDictIndex[0].FullName = POSTSCRIPT_NAME


if __name__ == "__main__":
    main(sys.argv[1])
