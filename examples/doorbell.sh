#!/bin/sh
# A doorbell: each line of standard input shows DOOR over the picture, such as that of clock.sh. Arguments go to scd.
# With a button on GPIO 17 of a Pi: ./clock.sh & gpiomon --falling-edge gpiochip0 17 | ./doorbell.sh
while read -r _; do
  scd write DOOR --align center --for 5 --blink "$@"
done
