#!/usr/bin/env bash
# Cuts the fonts in this folder out of STIX Two and JetBrains Mono. Needs npm, and fonttools with brotli from PyPI.
set -euo pipefail
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

for family in stix-two-text stix-two-math jetbrains-mono; do
    mkdir "$work/$family"
    archive=$(npm pack --silent --pack-destination "$work" "@fontsource/$family@5.3.0")
    tar -xzf "$work/$archive" -C "$work/$family" --strip-components 1
done
{ cat "$work/stix-two-text/LICENSE"; echo; cat "$work/jetbrains-mono/LICENSE"; } >LICENSE

# subset OUTPUT FAMILY FACE CHARACTERS SCRIPT...
subset() {
    local parts=()
    for script in "${@:5}"; do
        parts+=("$work/$1-$script.ttf")
        pyftsubset "$work/$2/files/$2-$script-$3.woff2" --output-file="${parts[-1]}" --flavor= --unicodes="$4" \
            --no-hinting --layout-features= --drop-tables+=MATH,GSUB,GPOS,GDEF,STAT
    done
    if [ ${#parts[@]} = 1 ]; then cp "${parts[0]}" "$1.ttf"; else pyftmerge "${parts[@]}" --output-file="$1.ttf"; fi
}

subset roman stix-two-text 400-normal 20-7E,A0-FF,391-3A9,2013,2014,2018,2019,201C,201D,2026 latin greek
subset italic stix-two-text 400-italic 27,41-5A,61-7A,3B1-3C9 latin greek
subset code jetbrains-mono 400-normal 20-17F,386-3CE,400-45F,2013-2026,20AC latin latin-ext greek cyrillic
signs=$(../../scripts/list-signs ../../src/derivation/signs.rs SIGNS SCRIPTS)
subset signs stix-two-math 400-normal "2032-2034,2080-209C,2190-21A6,21D0-21D5,2200-22B3,$signs" latin
