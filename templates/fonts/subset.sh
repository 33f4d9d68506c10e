#!/usr/bin/env bash
# Cuts the fonts in this folder out of STIX Two. Needs npm, and fonttools with brotli from PyPI.
set -euo pipefail
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

for family in text math; do
    mkdir "$work/$family"
    archive=$(npm pack --silent --pack-destination "$work" "@fontsource/stix-two-$family@5.3.0")
    tar -xzf "$work/$archive" -C "$work/$family" --strip-components 1
done
cp "$work/text/LICENSE" LICENSE

# subset OUTPUT FAMILY FACE CHARACTERS [OPTION...]
subset() {
    pyftsubset "$work/$2/files/stix-two-$2-$3.woff2" --output-file="$1.woff2" --flavor=woff2 \
        --no-hinting --desubroutinize --unicodes="$4" "${@:5}"
}

ascii=20-7E,A0,B7,D7,2013,2014,2018,2019,201C,201D,2026
greek=391-3A9,3B1-3C9,3D5,3F5
signs=$(../../scripts/list-signs ../../src/render/html/signs.rs COMMON)
# Small Greek letters come from the slanted font.
rare=$(../../scripts/list-signs ../../src/derivation/signs.rs SIGNS SCRIPTS | tr , '\n' |
    grep -vxE "${signs//,/|}|3B[1-9A-F]|3C[0-9]" | paste -sd,)

# A page that stands alone carries these four, so they are kept small.
subset roman text latin-400-normal $ascii --layout-features=kern
subset italic text latin-400-italic 20,27,2C-2E,30-3A,3F,41-5A,5F,61-7A --layout-features=
subset greek text greek-400-italic 3B1-3C9 --layout-features=
subset signs math latin-400-normal "$signs" --layout-features= --drop-tables+=MATH

# It carries this one only if it needs it.
subset rare-signs math latin-400-normal "$rare" --layout-features= --drop-tables+=MATH

# Only a site has these, for its lessons.
subset text-roman text latin-400-normal '*'
subset text-italic text latin-400-italic '*'
subset text-bold text latin-600-normal '*'
subset math math latin-400-normal \
    20-7E,A0,AC,B1,B7,D7,2C6-2DC,300-30C,$greek,2016,2026,2032-2034,203E,20D7,2102-2134,2190-21D5,2200-22EF,2308-230B,23DE,23DF,25B7,25B8,25C1,27E6-27FC,1D434-1D467,1D49C-1D4B5,1D538-1D550,1D5A0-1D5D3,1D670-1D6A3,1D6E2-1D71B \
    --layout-features=ssty
