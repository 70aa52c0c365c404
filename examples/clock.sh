#!/bin/sh
# A clock. Arguments go to scd, for example: ./clock.sh --brightness 20
# For four digits, leave out the seconds: FORMAT=%H:%M ./clock.sh --part scdq
# Printing the time four times a second misses no tick, and scd sends nothing for a line that repeats.
while date "+${FORMAT:-%T}"; do sleep 0.25; done | scd stream --align center --stale 5 "$@"
