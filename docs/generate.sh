#!/usr/bin/env bash
# Rewrite what is made from the program: the command reference, the completion scripts and the README's picture.
set -euo pipefail
cd "$(dirname "$0")/.."

absorpcli completion bash > completions/absorpcli.bash
absorpcli completion zsh > completions/_absorpcli
absorpcli completion fish > completions/absorpcli.fish
absorpcli diurnal --month jan,apr,jul,oct --rz 13,93 --plot docs/days.png > /dev/null
{
    printf '# Command reference\n\n`docs/generate.sh` writes this page from `--help`.\n'
    for command in "" link window map predict diurnal oblique fit compare coefficients sunspots "sunspots show" \
        "sunspots update" weather "weather show" "weather update" completion; do
        line="absorpcli${command:+ $command}"
        printf '\n## %s\n\n```console\n$ %s --help\n%s\n```\n' "$line" "$line" "$(COLUMNS=80 $line --help)"
    done
} > docs/commands.md
