#!/usr/bin/env bash
# Rewrite what is made from the program: the completions, the list of options, and the pictures.
set -euo pipefail
cd "$(dirname "$0")/.."

absorpcli completion bash > completions/absorpcli.bash
absorpcli completion zsh > completions/_absorpcli
absorpcli completion fish > completions/absorpcli.fish
python docs/make_options.py > docs/options.md
absorpcli link --tx London --rx Philadelphia --antenna dipole --mode cw --month dec --ssn 90 \
    --plot docs/day.png > /dev/null
absorpcli map --date 2024-05-14T16:51Z --xray X8.7 --protons 100 --plot docs/flare.png > /dev/null

ABSORPCLI_CONFIG_DIR=$(mktemp -d)  # so that your own stations are left alone
export ABSORPCLI_CONFIG_DIR
trap 'rm -r "$ABSORPCLI_CONFIG_DIR"' EXIT
absorpcli station save demo --at JO20 --antenna dipole > /dev/null
absorpcli spots examples/ALL_WSPR.TXT --rx demo --plot docs/spots.png > /dev/null
