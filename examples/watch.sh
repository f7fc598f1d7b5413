#!/bin/sh
# For cron: refresh the space weather, redraw a map, and say when a path closes. Otherwise it
# prints nothing. The arguments are those of `absorpcli window`, as in:
#   watch.sh --tx IO91 --rx JN58 --mode cw
set -e
absorpcli weather update
absorpcli map --weather latest --freq 10 --plot "$HOME/now.png" > /dev/null
note=$(absorpcli window "$@" --date now --weather latest --columns note --no-header)

# Remember the last note for each path, so that cron sends one mail and not one at every run.
memory="$HOME/.absorpcli-watch-$(echo "$*" | cksum | cut -d' ' -f1)"
before=$(cat "$memory" 2> /dev/null || true)
echo "$note" > "$memory"
is_new() { case $before in *$1*) return 1 ;; esac; case $note in *$1*) return 0 ;; esac; return 1; }

if is_new closed; then echo "The path has closed: $*"; fi
if is_new no_weather; then echo "A feed has no fresh reading, so a disturbance may go unseen."; fi
