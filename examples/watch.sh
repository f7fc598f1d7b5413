#!/bin/sh
# For cron: refresh the space weather, redraw a map, and say so if a path has closed. Otherwise it prints nothing.
set -e
absorpcli weather update
absorpcli map --weather latest --freq 10 --plot "$HOME/now.png" > /dev/null
note=$(absorpcli window --tx "${FROM:-IO91}" --rx "${TO:-JN58}" --date now --weather latest --columns note --no-header)
case $note in *closed*) echo "The path has closed." ;; esac
case $note in *no_weather*) echo "A feed has no fresh reading, so a disturbance may go unseen." ;; esac
