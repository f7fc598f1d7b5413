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
