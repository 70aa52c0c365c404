#!/bin/sh
# A clock. Arguments go to scd, for example: ./clock.sh --brightness 20
# Looking four times a second misses no tick, and scd sends nothing for a line that repeats.
while date +%T; do sleep 0.25; done | scd stream --align center "$@"
